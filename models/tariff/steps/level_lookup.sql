with levels as (
    select * from {{ ref('ratehouse', 'rating_levels') }}
),

known as (
    select * from {{ ref('ratehouse', 'factor_levels') }}
),

-- A band's name stands for the step in its middle.
bands as (
    select
        *,
        sum(exposure) over (partition by factor, band order by lower_bound, value)
        >= 0.4999 * sum(exposure) over (partition by factor, band) as is_past_middle
    from known
    where treatment = 'found step' and band <> value
),

names as (
    select factor, value as name, level, 1 as priority from known
    where treatment in ('given group', 'given band') or (treatment in ('as it came', 'missing code') and value <> level)
    union all
    -- Otherwise 999.0 would be read as a number, in the last step.
    select factor, level || '.0' as name, level, 1 as priority from known
    where treatment = 'missing code'
    union all
    select factor, level as name, level, 2 as priority from levels
    union all
    select factor, band as name, min_by(level, lower_bound) as level, 3 as priority from bands
    where is_past_middle
    group by factor, band
),

given_bands as (
    select *, lead(lower_bound) over (partition by factor order by lower_bound) as upper_bound
    from {{ assumption('factor_bands') }} as given
)

select factor, name, cast(null as double) as lower_bound, cast(null as double) as upper_bound, min_by(level, priority) as level
from names
group by factor, name
union all
select levels.factor, null as name, given_bands.lower_bound, given_bands.upper_bound, levels.level
from levels
inner join given_bands on {{ same('levels', 'given_bands', ['factor', 'level']) }}
union all
select factor, null as name, lower_bound, upper_bound, level
from levels
where band_start is not null and factor not in (select given_bands.factor from given_bands)
