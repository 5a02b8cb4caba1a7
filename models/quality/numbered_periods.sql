-- depends_on: {{ ref('ratehouse', 'assumption_checks') }}
{%- set of_a_year = '^[12][0-9]{3}([-/.]0?|0)[1-4]$' %}

-- 2020-02 may be the second half or the second quarter of 2020, and an origin of 3 the third year.
with cells as (
    select
        coalesce(triangle, 'all') as triangle,
        origin,
        case
            when age is null then coalesce(valuation_date, development) when age > 1900 then cast(age as string)
        end as stated,
        case
            when age <= 1900 then age
            when age is null and {{ matches('development', '^[0-9]{1,3} ?[A-Za-z]*$') }}
                then try_cast({{ replace_all('development', '[^0-9]', '') }} as bigint)
        end as lag
    from {{ ref('ratehouse', 'input_triangles') }}
    where coalesce(triangle, 'all') not in (
        select coalesce(others.triangle, 'all') from {{ ref('ratehouse', 'input_triangles') }} as others
        where not {{ matches('others.origin', of_a_year ~ '|^[0-9]{1,3}$') }}
    )
),

origins as (
    select
        triangle,
        origin,
        case when length(origin) > 3 then try_cast(substr(origin, 1, 4) as bigint) end as year,
        try_cast(case when length(origin) > 3 then right(origin, 1) else origin end as bigint) as part,
        max(lag) as last_lag
    from cells
    where origin is not null
    group by triangle, origin
),

-- The months between two ages or two dates of a triangle.
steps as (
    select
        triangle, min(position - earlier) as step, bool_and({{ matches('stated', of_a_year) }}) as has_numbered_labels
    from (
        select *, nullif(lag(position) over (partition by triangle order by position), position) as earlier
        from (
            select distinct
                triangle, stated, coalesce(lag, {{ month_number(parse_text('stated', 'date')) }}) as position
            from cells
        ) as positions
    ) as neighbours
    group by triangle
),

shapes as (
    select
        triangle,
        count(year) as dated,
        count(*) as origins,
        count(distinct year) as years,
        min(part) as first_part,
        max(part) as last_part,
        bool_or(part = 2) as has_second,
        min(last_lag - next_lag) as least_drop,
        -- In a triangle of months, an origin is far older than the first of the next year.
        bool_or(next_year = year + 1 and next_part = 1 and last_lag - next_lag = 1) as runs_on
    from (
        select
            *, lead(last_lag) over by_origin as next_lag, lead(year) over by_origin as next_year,
            lead(part) over by_origin as next_part
        from origins
        window by_origin as (partition by triangle order by year, part)
    ) as ordered
    group by triangle
),

grains as (
    select
        shapes.triangle,
        case
            when shapes.dated = 0 then case
                when shapes.first_part <= 1 and shapes.last_part - shapes.first_part < least(shapes.origins, 150)
                    and coalesce(steps.step, 1) in (1, 12)
                    then 'years'
            end
            when shapes.dated < shapes.origins or not shapes.has_second then null
            {% for grain, parts in {'half-years': 2, 'quarters': 4}.items() -%}
            when shapes.last_part <= {{ parts }} and steps.step = {{ 12 // parts }}
                and (shapes.years > 1 or shapes.least_drop = steps.step)
                then '{{ grain }}'
            when shapes.last_part = {{ parts }} and shapes.years > 1 and (shapes.runs_on or steps.has_numbered_labels)
                then '{{ grain }}'
            {% endfor %}
        end as grain
    from shapes
    inner join steps on shapes.triangle = steps.triangle
),

spellings as (
    select triangle, origin as given, true as is_origin from origins
    union all
    select distinct triangle, stated as given, false as is_origin from cells
    where triangle in (select steps.triangle from steps where steps.has_numbered_labels)
)

select
    spellings.triangle,
    spellings.given,
    grains.grain,
    case grains.grain
        when 'years' then cast(2000 + try_cast(spellings.given as bigint) as string)
        else substr(spellings.given, 1, 4) || case when grains.grain = 'quarters' then 'Q' else 'H' end
            || right(spellings.given, 1)
    end as meant,
    bool_or(spellings.is_origin) as is_origin
from spellings
inner join grains on spellings.triangle = grains.triangle
where grains.grain is not null and spellings.given is not null
group by spellings.triangle, spellings.given, grains.grain
