with priced as (
    {{ price_vehicles(ref('ratehouse', 'renewing_risks'), ref('ratehouse', 'tariff_terms')) }}
),

contracts as (
    {{ price_contracts('priced') }}
),

facts as (
    select
        risks.contract_id,
        risks.coverage,
        min(risks.segment) as segment,
        min(risks.z) as z,
        max(risks.last_day) as last_day,
        sum(risks.current_premium) as current_premium,
        max_by(risks.cell_id, cast(round(least(risks.vehicles, 1000000) * 1000) as bigint) * 10000000 - risks.cell_id) as main_cell_id
    from {{ ref('ratehouse', 'renewing_risks') }} as risks
    group by risks.contract_id, risks.coverage
)

select
    contracts.*,
    facts.segment,
    facts.z,
    facts.main_cell_id,
    coalesce(facts.last_day >= book.valuation_date, false) as in_force,
    case when book.has_premium then facts.current_premium end as current_premium
from contracts
inner join facts on {{ same('contracts', 'facts', ['contract_id', 'coverage']) }}
cross join {{ ref('ratehouse', 'book') }} as book
