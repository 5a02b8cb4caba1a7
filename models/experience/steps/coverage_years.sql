-- With the excluded risks, since triangles keep their claims.
select
    profiles.coverage,
    risks.year,
    sum(risks.exposure) as exposure,
    sum(risks.earned_premium) as earned_premium,
    count(*) as risks
from {{ ref('ratehouse', 'risk_years') }} as risks
inner join {{ ref('ratehouse', 'row_profiles') }} as profiles on risks.profile_id = profiles.profile_id
group by profiles.coverage, risks.year
