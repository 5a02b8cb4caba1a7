with sums as (
    select
        claims.coverage,
        claims.fit_cell_id,
        claims.year,
        contracts.sample_key % {{ setting('folds') }} as fold,
        {{ exposure_bucket('claims.capped_cost / claims.claims', 0.25) }} as bucket,
        {{ total('claims.claims') }} as claims,
        sum(claims.capped_cost) as total,
        sum(claims.capped_cost * claims.capped_cost / claims.claims) as squares,
        sum(claims.claims * ln(claims.capped_cost / claims.claims)) as logs,
        sum(claims.claims * power(ln(claims.capped_cost / claims.claims), 2)) as squared_logs
    from {{ ref('ratehouse', 'rated_claims') }} as claims
    inner join {{ ref('ratehouse', 'contracts') }} as contracts on claims.contract_id = contracts.contract_id
    where claims.capped_cost > 0.000001
    group by all
),

{{ call_fit(
    'severity', severity_factors(),
    {'sums': ['fit_cell_id', 'year', 'fold', 'bucket', 'claims', 'total', 'squares', 'logs', 'squared_logs']},
    settings('severity_model')
) }}
