select
    cells.contract_id,
    cells.coverage,
    cells.year,
    sum(cells.reported_exposure) as reported_exposure,
    {{ total('cells.claim_count') }} as claim_count,
    sum(cells.reported_exposure * rates.frequency) as expected_count,
    coalesce(sum(cells.reported_exposure * known.rate), 0) as known_expected_count,
    sum(cells.capped_cost) as capped_cost,
    sum(cells.claim_count * rates.capped_severity) as expected_cost
from {{ ref('ratehouse', 'contract_cells') }} as cells
inner join {{ ref('ratehouse', 'cell_rates') }} as rates on {{ same('cells', 'rates', ['coverage', 'cell_id']) }}
left join {{ fitted('known_rates', ['frequency']) }} as known
    on {{ same('cells', 'known', ['coverage', 'cell_id', 'year']) }}
where rates.frequency is not null
group by cells.contract_id, cells.coverage, cells.year
