select
    claims.contract_id,
    claims.cost_coverage as coverage,
    claims.occurrence_year as year,
    risks.cell_id,
    risks.fit_cell_id,
    greatest(claims.claims, 1) as claims,
    claims.counts_in_frequency and claims.coverage = claims.cost_coverage as counts_here,
    claims.as_if_cost,
    claims.capped_cost
from {{ ref('ratehouse', 'claim_costs') }} as claims
inner join {{ ref('ratehouse', 'rated_risks') }} as risks
    on
        claims.contract_id = risks.contract_id and claims.cost_coverage = risks.coverage
        and claims.occurrence_year = risks.year and claims.cost_risk_id = risks.risk_id
where claims.fate = 'used'
