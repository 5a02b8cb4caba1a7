with risks as {{ inlined() }} (
    select risks.*, profiles.segment
    from {{ ref('ratehouse', 'risk_years') }} as risks
    inner join {{ ref('ratehouse', 'row_profiles') }} as profiles on risks.profile_id = profiles.profile_id
    where {{ any_row(ref('ratehouse', 'book'), 'has_segments') }}
),

segments as (
    select
        contract_id,
        year,
        segment,
        max(coalesce(dayofyear(last_day), 0) + case when vehicles > 0 then 1000 else 0 end) as recency,
        round(sum(exposure), 9) as exposure
    from risks
    group by contract_id, year, segment
)

select
    contract_id,
    year,
    max_by(segment, {{ ranking(['recency', 'exposure', 'segment']) }}) as segment
from segments
group by contract_id, year
having count(*) > 1
