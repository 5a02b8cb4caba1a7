-- Risks that a count model cannot tell apart. A large book takes wider buckets of exposure, and keeps each one's total.
with size as (
    select cast(case when sum(risks) > 1000000 then 0.05 else 0.005 end as double) as width from {{ ref('ratehouse', 'coverage_years') }}
),

histogram as (
    select
        risks.coverage,
        risks.fit_cell_id,
        risks.year,
        contracts.sample_key % {{ setting('folds') }} as fold,
        coalesce(claims.claim_count, 0) as claim_count,
        cast({{ exposure_bucket('risks.exposure / development.count_factor', 'size.width') }} as bigint) as bucket,
        count(*) as risks,
        sum(risks.exposure) as exposure,
        sum(risks.exposure / development.count_factor) as reported_exposure
    from {{ ref('ratehouse', 'rated_risks') }} as risks
    cross join size
    inner join {{ ref('ratehouse', 'contracts') }} as contracts on risks.contract_id = contracts.contract_id
    inner join {{ ref('ratehouse', 'year_development') }} as development on {{ same('risks', 'development', ['coverage', 'year']) }}
    left join {{ ref('ratehouse', 'risk_claims') }} as claims on {{ same('risks', 'claims', ['contract_id', 'coverage', 'year', 'risk_id']) }}
    group by all
)

select * from histogram
