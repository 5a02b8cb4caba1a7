{%- set key = ['contract_id', 'coverage', 'year'] %}

with sums as (
    select
        {{ listed(key, 'risks') }}
        risks.cell_id,
        risks.segment,
        sum(risks.exposure) as exposure,
        sum(risks.earned_premium) as earned_premium,
        {{ total('claims.claim_count') }} as claim_count,
        sum(claims.claim_cost) as claim_cost,
        sum(claims.as_if_cost) as as_if_cost,
        sum(claims.capped_cost) as capped_cost
    from {{ ref('ratehouse', 'rated_risks') }} as risks
    left join {{ ref('ratehouse', 'risk_claims') }} as claims on risks.risk_key = claims.risk_key
    group by {{ listed(key, 'risks') }}risks.cell_id, risks.segment
),

developed as (
    select
        {{ listed(key + ['cell_id', 'segment', 'exposure', 'earned_premium'], 'sums') }}
        sums.exposure / development.count_factor as reported_exposure,
        development.index_factor,
        {{ developed_claims('sums', 'development', 'book') }}
    from sums
    cross join {{ ref('ratehouse', 'book') }} as book
    inner join {{ ref('ratehouse', 'year_development') }} as development
        on {{ same('sums', 'development', ['coverage', 'year']) }}
)

select
    {{ listed(
        key
        + [
            'cell_id', 'segment', 'exposure', 'reported_exposure', 'earned_premium', 'claim_count', 'ultimate_count',
            'capped_cost'
        ]
    ) }}
    as_if_cost - capped_cost as excess_cost,
    ultimate_cost,
    ultimate_cost / index_factor as historical_cost
from developed
