with parsed as (
    select
        row_number,
        coalesce(triangle, 'all') as triangle,
        origin as origin_text,
        {{ origin_month('origin') }} as origin_month,
        {{ origin_grain('origin') }} as grain,
        age,
        valuation_date,
        cumulative,
        incremental,
        premium,
        format_error
    from {{ ref('input_triangles') }}
),

cells as (
    select
        row_number,
        triangle,
        origin_text,
        origin_month,
        grain,
        -- A cell dated the 1st is as at the end of the month before.
        coalesce(age, {{ month_number('valuation_date') }} - origin_month + case when day(valuation_date) = 1 and {{ month_number('valuation_date') }} > origin_month then 0 else 1 end) as age,
        cumulative,
        incremental,
        premium,
        format_error
    from parsed
),

gaps as (
    select
        triangle,
        origin_month - lag(origin_month) over (partition by triangle order by origin_month) as gap
    from (select distinct triangle, origin_month from cells where grain = 'date') as origins
),

-- Dates do not state their grain. Several gaps of a year beside several shorter ones show a mix.
spacing as (
    select
        triangle,
        count(*) filter (where gap = 12) >= 2 and count(*) filter (where gap < 12) >= 1
        and count(*) filter (where gap = 12) > count(*) filter (where gap > 1 and gap % 12 <> 0 and gap not in (3, 6))
        and count(distinct gap) = 2 as is_mixed
    from gaps
    group by triangle
),

shapes as (
    select
        triangle,
        count(distinct grain) filter (where grain <> 'date') > 1 as is_mixed,
        count(cumulative) > 0 as is_cumulative
    from cells
    group by triangle
),

duplicates as (
    select triangle, origin_month, age
    from cells
    group by triangle, origin_month, age
    having count(*) > 1
),

checked as (
    select
        cells.*,
        shapes.is_cumulative,
        case
            when cells.format_error is not null then cells.format_error
            when cells.origin_month is null then 'origin: "' || coalesce(cells.origin_text, '') || '" is not a year, half, quarter, month or first of a month'
            when cells.age is null then 'age: is empty'
            when cells.age not between 1 and 2400 then 'age: is not between 1 and 2400 months'
            when shapes.is_mixed or spacing.is_mixed then 'origin: "' || cells.origin_text || '" is in a triangle of mixed grains'
            when duplicates.triangle is not null then 'origin, age: duplicate cell'
            when shapes.is_cumulative and cells.cumulative is null and cells.incremental is not null
                then 'cumulative: is empty, in a cumulative triangle'
        end as row_reason
    from cells
    inner join shapes on cells.triangle = shapes.triangle
    left join spacing on cells.triangle = spacing.triangle
    left join duplicates on {{ same('cells', 'duplicates', ['triangle', 'origin_month', 'age']) }}
)

-- A triangle without one of its cells would give another reserve, so it goes whole.
select
    row_number,
    triangle,
    origin_month,
    age,
    is_cumulative,
    case when is_cumulative then cumulative else incremental end as amount,
    premium,
    coalesce({{ month_number(add_days(setting_sql('valuation_date'), 1)) }} < origin_month + age, false) as is_future,
    case
        when row_reason is not null then row_reason
        when triangle in (select bad.triangle from checked as bad where bad.row_reason is not null)
            then 'triangle: another of its rows is rejected'
    end as reason
from checked
-- depends_on: {{ ref('assumption_checks') }}
