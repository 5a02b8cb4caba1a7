-- Risks that a count model cannot tell apart. A large book takes wider buckets of exposure, and keeps each one's total.
{%- set reported = 'risks.exposure * coalesce(seasons.count_weight, 1) / development.count_factor' %}

with size as (
    select cast(case when sum(risks) > 1000000 then 0.05 else 0.005 end as double) as width
    from {{ ref('ratehouse', 'coverage_years') }}
),

histogram as (
    select
        risks.coverage,
        risks.fit_cell_id,
        risks.year,
        folds.fold,
        coalesce(claims.claim_count, 0) as claim_count,
        cast(coalesce({{ exposure_bucket(reported, 'size.width') }}, -1000000) as bigint) as bucket,
        count(*) as risks,
        sum(risks.exposure) as exposure,
        sum({{ reported }}) as reported_exposure
    from {{ ref('ratehouse', 'rated_risks') }} as risks
    cross join size
    inner join {{ ref('ratehouse', 'contract_folds') }} as folds
        on {{ same('risks', 'folds', ['contract_id', 'coverage']) }}
    inner join {{ ref('ratehouse', 'year_development') }} as development
        on {{ same('risks', 'development', ['coverage', 'year']) }}
    left join {{ ref('ratehouse', 'risk_claims') }} as claims on risks.risk_key = claims.risk_key
    left join {{ ref('ratehouse', 'season_weights') }} as seasons
        on {{ same('risks', 'seasons', ['contract_id', 'coverage', 'year']) }}
    group by all
)

select * from histogram
