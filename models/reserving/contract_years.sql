{%- set key = ['contract_id', 'coverage', 'year'] %}

with exposures as (
    select
        {{ listed(key) }}
        segment,
        sum(exposure) as exposure,
        sum(earned_premium) as earned_premium
    from {{ ref('ratehouse', 'risks') }}
    where exclusion is null
    group by {{ listed(key) }}segment
),

claims as (
    select
        {{ listed(key) }}
        {{ total('claim_count') }} as claim_count,
        sum(claim_cost) as claim_cost,
        sum(as_if_cost) as as_if_cost,
        sum(capped_cost) as capped_cost
    from {{ ref('ratehouse', 'risk_claims') }}
    group by {{ key | join(', ') }}
)

select
    exposures.contract_id,
    exposures.year,
    exposures.coverage,
    exposures.segment,
    exposures.exposure,
    exposures.earned_premium,
    {{ developed_claims('claims', 'development', 'book') }}
from exposures
cross join {{ ref('ratehouse', 'book') }} as book
inner join {{ ref('ratehouse', 'year_development') }} as development
    on {{ same('exposures', 'development', ['coverage', 'year']) }}
left join claims on {{ same('exposures', 'claims', key) }}
