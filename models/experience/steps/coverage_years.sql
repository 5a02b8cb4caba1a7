-- With the excluded risks, since triangles keep their claims.
select
    coverage,
    year,
    sum(exposure) as exposure,
    sum(earned_premium) as earned_premium,
    count(*) as risks
from {{ ref('ratehouse', 'risk_years') }}
group by coverage, year
