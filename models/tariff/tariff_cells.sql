select
    cells.coverage,
    {{ named_factors('cells') }}
    cells.cell_id,
    rates.tariff_class,
    cells.exposure,
    rates.frequency * bases.frequency_trend as frequency,
    rates.severity * bases.cost_trend as severity,
    bases.excess_load,
    bases.trend,
    bases.base_premium * rates.frequency_relativity * rates.severity_relativity * bases.excess_load
    * bases.trend as pure_premium,
    rates.frequency_adjustment,
    cells.claim_count,
    cells.ultimate_count,
    cells.ultimate_cost,
    cells.exposure * rates.frequency * bases.frequency_trend as expected_count,
    cells.exposure * bases.base_premium * rates.frequency_relativity * rates.severity_relativity * bases.excess_load
    * bases.trend as expected_cost,
    rates.severity_adjustment
from {{ ref('ratehouse', 'cell_rates') }} as rates
inner join {{ ref('ratehouse', 'cells') }} as cells on {{ same('rates', 'cells', ['coverage', 'cell_id']) }}
inner join {{ ref('ratehouse', 'base_rates') }} as bases on rates.coverage = bases.coverage
