with steps as (
    select * from {{ ref('ratehouse', 'coverage_steps') }}
    where coverage is null
),

-- Whoever fixes the relativity of a band has asked for bands.
banded as (
    select given.factor
    from {{ assumption('relativity_overrides') }} as given
    inner join {{ ref('ratehouse', 'factor_values') }} as known
        on given.factor = known.factor and given.level = known.band
    left join steps on {{ same('given', 'steps', ['factor', 'level']) }}
    where known.is_quantity and steps.level is null
)

select factor, level, lower_bound, upper_bound from steps
where factor not in (select banded.factor from banded)
