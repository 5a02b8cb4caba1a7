with sums as (
    select
        claims.coverage,
        claims.cell_id,
        claims.year,
        contracts.sample_key % {{ setting('folds') }} as fold,
        {{ total('claims.claims') }} as claims,
        sum(claims.capped_cost) as total,
        sum(claims.capped_cost * claims.capped_cost / claims.claims) as squares,
        sum(claims.claims * ln(claims.capped_cost / claims.claims)) as logs,
        sum(claims.claims * power(ln(claims.capped_cost / claims.claims), 2)) as squared_logs
    from {{ ref('rated_claims') }} as claims
    inner join {{ ref('contracts') }} as contracts on claims.contract_id = contracts.contract_id
    where claims.capped_cost > 0.000001
    group by all
)

{{ call_udf(
    'severity_models',
    {ref('cells'): cell_fields(), 'sums': ['cell_id', 'year', 'fold', 'claims', 'total', 'squares', 'logs', 'squared_logs']},
    keys=['coverage'],
    options=settings('severity_model', severity_factors=severity_factors(), tariff_factors=tariff_factors())
) }}
-- depends_on: {{ ref('rating_gate') }}
