with segments as (
    select
        risks.contract_id,
        risks.year,
        risks.segment,
        max(coalesce(dayofyear(risks.last_day), 0) + case when risks.vehicles > 0 then 1000 else 0 end) as recency,
        round(sum(risks.exposure), 9) as exposure
    from {{ ref('ratehouse', 'risk_years') }} as risks
    cross join {{ ref('ratehouse', 'book') }} as book
    where book.has_segments
    group by risks.contract_id, risks.year, risks.segment
)

select
    contract_id,
    year,
    max_by(segment, {{ ranking(['recency', 'exposure', 'segment']) }}) as segment
from segments
group by contract_id, year
having count(*) > 1
