with sizes as (
    select
        cost_coverage as coverage,
        round(as_if_cost / greatest(claims, 1), 6) as cost,
        {{ total('greatest(claims, 1)') }} as claims
    from {{ ref('ratehouse', 'claim_costs') }}
    where fate = 'used' and as_if_cost / greatest(claims, 1) > 0.000001
    group by all
),

thresholds as (
    select * from {{ assumption('large_loss_thresholds') }} as given
)

{{ call_udf(
    'fit_claim_sizes', {'sizes': ['cost', 'claims'], 'thresholds': ['threshold']},
    keys=['coverage'], options=settings('deductibles', 'current_deductible', 'limits', 'policy_limit')
) }}
-- depends_on: {{ ref('ratehouse', 'rejection_gate') }}
