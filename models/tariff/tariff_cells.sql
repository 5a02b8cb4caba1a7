select
    cells.coverage,
    {{ named_factors('cells') }}
    cells.cell_id,
    cells.tariff_class,
    cells.exposure,
    cells.frequency * rates.frequency_trend as frequency,
    cells.severity * rates.cost_trend as severity,
    rates.excess_load,
    rates.trend,
    rates.base_premium * cells.frequency_relativity * cells.severity_relativity * rates.excess_load
    * rates.trend as pure_premium,
    cells.frequency_adjustment,
    cells.claim_count,
    cells.ultimate_count,
    cells.ultimate_cost,
    cells.exposure * cells.frequency * rates.frequency_trend as expected_count,
    cells.exposure * rates.base_premium * cells.frequency_relativity * cells.severity_relativity * rates.excess_load
    * rates.trend as expected_cost,
    cells.severity_adjustment
from {{ ref('ratehouse', 'cell_rates') }} as cells
inner join {{ ref('ratehouse', 'base_rates') }} as rates on cells.coverage = rates.coverage
