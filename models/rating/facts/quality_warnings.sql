with years as (
    select
        years.coverage,
        years.year,
        sum(years.exposure * seasons.count_weight) as exposure,
        -- A year that the valuation date cuts short is compared as if it were whole.
        sum(years.exposure) / min(case when years.year = book.valuation_year then dayofyear(book.valuation_date) / 365 else 1 end) as full_year_exposure,
        sum(years.ultimate_count) as claims
    from {{ ref('ratehouse', 'cell_years') }} as years
    cross join {{ ref('ratehouse', 'book') }} as book
    inner join {{ season_years() }} as seasons on {{ same('years', 'seasons', ['coverage', 'year']) }}
    group by years.coverage, years.year
    having sum(years.exposure) > 0
),

changes as (
    select
        later.coverage,
        later.year,
        {{ ratio('later.full_year_exposure', 'earlier.full_year_exposure') }} - 1 as exposure_change,
        later.claims,
        later.exposure * {{ ratio('earlier.claims', 'earlier.exposure') }} as expected,
        earlier.claims as earlier_claims
    from years as later
    inner join years as earlier on later.coverage = earlier.coverage and later.year = earlier.year + 1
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
    group by factor, level
)

select 'exposure_jump' as warning, coverage || ' ' || cast(year as string) as subject,
    'The exposure of ' || {{ coverage_name() }} || ' moves by ' || {{ percent('exposure_change') }} || ' in ' || cast(year as string) || '.' as message
from changes
where abs(exposure_change) > 0.3
union all
select 'frequency_jump' as warning, coverage || ' ' || cast(year as string) as subject,
    'The frequency of ' || {{ coverage_name() }} || ' moves by ' || {{ percent('claims / expected - 1') }} || ' in ' || cast(year as string) || '. Are the claims of that year complete?' as message
from changes
where expected > 0 and abs(claims - expected) > greatest(0.15 * expected, 3 * sqrt(expected + {{ ratio('expected * expected', 'earlier_claims') }}))
union all
select warning, subject, message from {{ ref('ratehouse', 'claim_warnings') }}
union all
select warning, subject, message from {{ ref('ratehouse', 'slow_reports') }}
union all
select 'level_appears' as warning, factor as subject,
    factor || ' gains ' || {{ counted('count(*)', 'level') }} || ' after the first year, such as "' || min(level) || '" in ' || cast(min_by(first_year, level) as string) || '.' as message
from levels
where first_year > book_first_year
group by factor
union all
select 'level_vanishes' as warning, factor as subject,
    factor || ' loses ' || {{ counted('count(*)', 'level') }} || ' before the last year, such as "' || min(level) || '" after ' || cast(min_by(last_year, level) as string) || '.' as message
from levels
where last_year < book_last_year
group by factor
union all
select 'many_levels' as warning, factor as subject,
    factor || ' has ' || {{ whole('count(*)') }} || ' levels, and each stands alone. If they are places, give their coordinates in places.' as message
from levels
where levels >= 100
group by factor
union all
select 'level_spellings' as warning, factor as subject,
    factor || ' has levels that differ only in case, such as "' || min(level) || '". They are rated apart; join them in level_groups.' as message
from levels
where spellings > 1
group by factor
union all
select 'unread_numbers' as warning, factor as subject,
    factor || ' is mostly numbers, but "' || min(case when number is null and value <> 'unknown' then value end)
    || '" is not a plain one, so each value is a level of its own. For a curve, write them as 1234.5.' as message
from {{ ref('ratehouse', 'factor_values') }}
where treatment = 'as it came' and factor not in (select known.factor from {{ ref('ratehouse', 'rating_levels') }} as known where known.is_place)
group by factor
having
    not bool_or(is_quantity) and count(*) filter (where number is null and value <> 'unknown') > 0
    and count(*) filter (where {{ matches('value', '^-?[0-9][0-9 .,]*$') }}) > greatest(20, 0.8 * count(*))
    and factor not in ({% for factor in setting('unbanded_factors') %}{{ text_literal(factor) }}, {% endfor %}'')
union all
select 'unlocated_places' as warning, factor as subject,
    'places has no coordinates for ' || {{ counted('count(*)', 'level') }} || ' of ' || factor || ', such as "' || min(level) || '". Such a level is rated without neighbours.' as message
from {{ ref('ratehouse', 'rating_levels') }}
where is_place and latitude is null and level <> 'unknown'
group by factor
union all
select warning, subject, message from {{ ref('ratehouse', 'extract_warnings') }}
