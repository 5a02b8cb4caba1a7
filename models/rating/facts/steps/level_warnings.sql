with dates as (
    {{ date_factors() }}
),

cell_years as (
    select {{ listed(level_columns(), 'cells') }}years.year, years.exposure
    from {{ ref('ratehouse', 'cell_years') }} as years
    inner join {{ ref('ratehouse', 'cells') }} as cells on {{ same('years', 'cells', ['coverage', 'cell_id']) }}
),

levels as (
    select
        factor,
        level,
        min(year) as first_year,
        max(year) as last_year,
        min(min(year)) over () as book_first_year,
        max(max(year)) over () as book_last_year,
        count(*) over (partition by factor) as levels,
        count(*) over (partition by factor, lower(level)) as spellings
    from ({{ by_factor('cell_years', ['year', 'exposure']) }}) as used
    -- Steps and places lean on their neighbours, so it does not matter that they are many or that they come and go.
    where
        factor not in (select known.factor from {{ ref('ratehouse', 'rating_levels') }} as known where known.is_place)
        and factor not in (select steps.factor from {{ ref('ratehouse', 'factor_steps') }} as steps)
        and factor not in (select dates.factor from dates)
    group by factor, level
)

select note from dates
union all
select {{ note(
    'level_appears', factor='factor', levels='count(*)', example='min(level)', year='min_by(first_year, level)'
) }} as note
from levels
where first_year > book_first_year
group by factor
union all
select {{ note(
    'level_vanishes', factor='factor', levels='count(*)', example='min(level)', year='min_by(last_year, level)'
) }} as note
from levels
where last_year < book_last_year
group by factor
union all
select {{ note('many_levels', factor='factor', levels='count(*)') }} as note from levels
where levels >= 100
group by factor
union all
select {{ note('level_spellings', factor='factor', example='min(level)') }} as note from levels
where spellings > 1
group by factor
union all
select {{ note(
    'unread_numbers', factor='factor', example="min(case when number is null and value <> 'unknown' then value end)"
) }} as note
from {{ ref('ratehouse', 'factor_values') }}
where
    treatment = 'as it came' and factor not in (select dates.factor from dates)
    and factor not in (select known.factor from {{ ref('ratehouse', 'rating_levels') }} as known where known.is_place)
group by factor
having
    not bool_or(is_quantity) and count(*) filter (where number is null and value <> 'unknown') > 0
    and count(*) filter (where {{ matches('value', '^-?[0-9][0-9 .,]*$') }}) > greatest(20, 0.8 * count(*))
    and factor not in {{ coded_factors() }}
union all
select {{ note('unlocated_places', factor='factor', levels='count(*)', example='min(level)') }} as note
from {{ ref('ratehouse', 'rating_levels') }}
where is_place and latitude is null and level <> 'unknown'
group by factor
