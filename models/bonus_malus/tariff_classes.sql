select
    rates.coverage,
    rates.tariff_class,
    count(*) as cells,
    sum(cells.exposure) as exposure,
    sum(cells.exposure * rates.frequency) / sum(cells.exposure) as frequency,
    sum(cells.exposure * rates.frequency * rates.severity) / sum(cells.exposure) as capped_premium
from {{ ref('ratehouse', 'cell_rates') }} as rates
inner join {{ ref('ratehouse', 'cells') }} as cells on {{ same('rates', 'cells', ['coverage', 'cell_id']) }}
where rates.frequency is not null and cells.exposure > 0
group by rates.coverage, rates.tariff_class
