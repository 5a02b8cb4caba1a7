with indexed as (
    select
        claims.*,
        claims.net_cost * index_factors.to_valuation_year as as_if_cost,
        -- A policy row gives only the total of its claims, so each is taken at their average.
        thresholds.threshold * greatest(claims.claims, 1) as cap
    from {{ ref('ratehouse', 'placed_claims') }} as claims
    inner join {{ ref('ratehouse', 'index_factors') }} as index_factors
        on claims.cost_coverage = index_factors.coverage and claims.year = index_factors.year
    left join {{ assumption('large_loss_thresholds') }} as thresholds on claims.cost_coverage = thresholds.coverage
)

select
    input,
    row_number,
    claim_id,
    contract_id,
    vehicle_id,
    coverage,
    cost_coverage,
    year as occurrence_year,
    occurrence_date,
    report_date,
    settlement_date,
    liability,
    claims,
    counts_in_frequency,
    net_cost,
    as_if_cost,
    least(as_if_cost, cap) as capped_cost,
    as_if_cost - least(as_if_cost, cap) as excess_cost,
    fate,
    risk_id,
    cost_risk_id
from indexed
