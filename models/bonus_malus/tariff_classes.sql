select
    coverage,
    tariff_class,
    count(*) as cells,
    sum(exposure) as exposure,
    sum(exposure * frequency) / sum(exposure) as frequency,
    sum(exposure * frequency * severity) / sum(exposure) as capped_premium
from {{ ref('ratehouse', 'cell_rates') }}
where frequency is not null and exposure > 0
group by coverage, tariff_class
