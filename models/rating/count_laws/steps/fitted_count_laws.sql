with contract_years as (
    select years.coverage, years.claim_count, years.exposure / development.count_factor as exposure
    from {{ ref('ratehouse', 'contract_years') }} as years
    inner join {{ ref('ratehouse', 'year_development') }} as development
        on {{ same('years', 'development', ['coverage', 'year']) }}
    where years.exposure > 0
),

histogram as (
    select
        coverage, claim_count, {{ exposure_bucket('exposure', 0.02) }} as bucket, count(*) as risks,
        sum(exposure) as exposure
    from contract_years
    group by all
)

{{ call_udf('fit_count_laws', {'histogram': ['claim_count', 'bucket', 'risks', 'exposure']}, keys=['coverage']) }}
-- depends_on: {{ ref('ratehouse', 'rejection_gate') }}
