{{ config(enabled=is_monitoring()) }}

-- The tariff's threshold is at the prices of its own valuation year.
with claims as (
    select
        claims.*,
        least(claims.net_cost, thresholds.threshold * years.price_level * greatest(claims.claims, 1)) as kept_cost
    from {{ ref('ratehouse', 'claim_costs') }} as claims
    inner join {{ ref('ratehouse', 'monitored_years') }} as years
        on claims.cost_coverage = years.coverage and claims.occurrence_year = years.year
    left join {{ assumption('large_loss_thresholds') }} as thresholds on claims.cost_coverage = thresholds.coverage
    where claims.fate = 'used'
)

select
    contract_id, coverage, occurrence_year as year, risk_id, quarter(occurrence_date) as quarter,
    claims as claim_count, 0 as costed_claims, 0 as capped_cost, 0 as excess_cost
from claims
where counts_in_frequency
union all
select
    contract_id, cost_coverage as coverage, occurrence_year as year, cost_risk_id as risk_id,
    quarter(occurrence_date) as quarter,
    0 as claim_count, claims as costed_claims, kept_cost as capped_cost, net_cost - kept_cost as excess_cost
from claims
