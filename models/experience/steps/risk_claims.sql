with sides as (
    select
        contract_id, coverage, occurrence_year as year, risk_id,
        claims as claim_count,
        case when liability < 1 and liability > 0 then claims else 0 end as shared_fault_count,
        case when liability = 0 then claims else 0 end as faultless_count,
        0 as claim_cost, 0 as as_if_cost, 0 as capped_cost
    from {{ ref('ratehouse', 'claim_costs') }}
    where fate = 'used' and counts_in_frequency and risk_id is not null
    union all
    select
        contract_id, cost_coverage as coverage, occurrence_year as year, cost_risk_id as risk_id,
        0 as claim_count, 0 as shared_fault_count, 0 as faultless_count,
        net_cost as claim_cost, as_if_cost, capped_cost
    from {{ ref('ratehouse', 'claim_costs') }}
    where fate = 'used' and risk_id is not null
),

sums as (
    select
        contract_id,
        coverage,
        year,
        risk_id,
        {{ total('claim_count') }} as claim_count,
        {{ total('shared_fault_count') }} as shared_fault_count,
        {{ total('faultless_count') }} as faultless_count,
        sum(claim_cost) as claim_cost,
        sum(as_if_cost) as as_if_cost,
        sum(capped_cost) as capped_cost
    from sides
    group by contract_id, coverage, year, risk_id
)

select sums.*, risks.risk_key
from {{ ref('ratehouse', 'risks') }} as risks
inner join sums on {{ same('risks', 'sums', ['contract_id', 'coverage', 'year', 'risk_id']) }}
