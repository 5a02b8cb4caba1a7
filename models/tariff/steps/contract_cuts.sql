{{ config(materialized=derived(), tags='derived') }}

-- A contract counts at the levels of its largest group of vehicles.
with prices as (
    select
        contract_id,
        coverage,
        min(segment) as segment,
        max_by(cell_id, cast(round(least(vehicles, 1000000) * 1000) as bigint) * 10000000 - cell_id) as main_cell_id
    from {{ stored('closing_risks') }}
    group by contract_id, coverage
)

select
    prices.contract_id,
    prices.coverage,
    {{ listed(level_columns(), 'cells') }}
    prices.segment,
    contracts.fleet_size_band,
    coalesce({{ banded(
        'round(' ~ ratio('moments.frequency_total', 'moments.frequency_weight') ~ ', 6)',
        [
            (0.000001, 'no claim'), (0.05, 'under 5%'), (0.1, '5% to 10%'), (0.2, '10% to 20%'), (0.5, '20% to 50%'),
            '50% or more'
        ]
    ) }}, '1: no claim') as frequency_band
from prices
inner join {{ stored('contracts') }} as contracts on prices.contract_id = contracts.contract_id
inner join {{ stored('cells') }} as cells
    on prices.coverage = cells.coverage and prices.main_cell_id = cells.cell_id
left join {{ stored('contract_moments') }} as moments
    on {{ same('prices', 'moments', ['contract_id', 'coverage']) }}
