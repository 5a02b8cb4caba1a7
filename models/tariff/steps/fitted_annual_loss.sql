with books as (
    select totals.coverage, totals.pure_premium, totals.relative_variance, loadings.safety
    from {{ ref('ratehouse', 'renewal_totals') }} as totals
    inner join {{ ref('ratehouse', 'coverage_loadings') }} as loadings on totals.coverage = loadings.coverage
    where totals.pure_premium > 0
),

sizes as (
    select
        claims.coverage,
        sign(claims.as_if_cost)
        * (10000 + coalesce({{ exposure_bucket('abs(claims.as_if_cost / claims.claims)', 0.02) }}, 0)) as bucket,
        {{ total('claims.claims') }} as claims,
        sum(claims.as_if_cost * rates.cost_trend) as cost,
        sum(claims.capped_cost * rates.cost_trend) as capped_cost
    from {{ ref('ratehouse', 'rated_claims') }} as claims
    inner join {{ ref('ratehouse', 'base_rates') }} as rates on claims.coverage = rates.coverage
    group by all
)

{{ call_udf(
    'fit_annual_loss',
    {'books': ['pure_premium', 'relative_variance', 'safety'], 'sizes': ['bucket', 'claims', 'cost', 'capped_cost']},
    keys=['coverage'], options=settings('ruin_probability', 'risk_aversion', 'safety_deviations')
) }}
