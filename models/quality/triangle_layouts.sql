-- How each triangle counts its origins and its development, told from its shape.
with spelled as (
    select
        triangle, origin_text, origin_grain, origin_month, split_origin_month,
        count(*) as cells,
        max(lag) as last_lag,
        min(period_month) as first_period,
        bool_or(is_in_months) as is_in_months,
        bool_and(period_grain in ('month', 'date')) as has_month_labels,
        count(cumulative) > 0 as is_cumulative
    from {{ ref('ratehouse', 'triangle_positions') }}
    group by triangle, origin_text, origin_grain, origin_month, split_origin_month
),

-- 2010/11 is a split year if every origin can be one. Alone, it is one when written with a slash.
splits as (
    select
        triangle,
        count(split_origin_month) = count(*)
        and (count(*) > 1 or count(origin_month) = 0 or min(origin_text) like '%/%')
        or count(split_origin_month) > count(origin_month) as has_split_years
    from spelled
    group by triangle
),

dated as (
    select
        spelled.*,
        splits.has_split_years,
        case when splits.has_split_years then spelled.split_origin_month else spelled.origin_month end as first_month,
        case when splits.has_split_years then 'year' else spelled.origin_grain end as grain
    from spelled
    inner join splits on spelled.triangle = splits.triangle
),

origins as (
    select
        *,
        nullif(first_month - lag(first_month) over by_origin, 0) as gap,
        (lead(first_month) over by_origin) - first_month as next_gap
    from dated
    window by_origin as (partition by triangle order by first_month nulls first)
),

shapes as (
    select
        triangle,
        bool_or(has_split_years) as has_split_years,
        bool_or(is_cumulative) as is_cumulative,
        bool_or(is_in_months) as is_in_months,
        case
            when bool_or(grain = 'year') then 12
            when bool_or(grain = 'half') then 6
            when bool_or(grain = 'quarter') then 3
            when count(gap) = 0 then case when bool_or(grain = 'month') then 1 else 12 end
            {% for months in [12, 6, 3] %}when max(gap % {{ months }}) = 0 then {{ months }} {% endfor %}
            else 1
        end as origin_months,
        -- Dates do not state their grain. Several gaps of a year beside several shorter ones show a mix.
        count(distinct grain) filter (where grain <> 'date') > 1 or (
            bool_and(grain = 'date') and count(distinct gap) = 2 and count(*) filter (where gap < 12) >= 1
            and count(*) filter (where gap = 12)
            > greatest(1, count(*) filter (where gap > 1 and gap % 12 <> 0 and gap not in (3, 6)))
        ) as is_mixed,
        -- One cell five years or more from the origins that are close together, or any origin twenty years from them.
        case
            when count(*) filter (where gap < 60) >= 2
                then min(
                    case when least(gap, next_gap) >= case when cells = 1 then 60 else 240 end then first_month end
                )
        end as stray_origin,
        bool_and(has_month_labels) and min(first_period - first_month) = 0 as labels_period_starts,
        min(first_period - first_month) > 0 as labels_year_ends
    from origins
    group by triangle
),

steps as (
    select triangle, min(lag) as first_lag, min(lag_step) as lag_step, min(period_step) as period_step
    from (
        select
            triangle,
            lag,
            nullif(lag - lag(lag) over by_position, 0) as lag_step,
            nullif(period_month - lag(period_month) over by_position, 0) as period_step
        from (
            select distinct triangle, lag, period_month from {{ ref('ratehouse', 'triangle_positions') }}
        ) as positions
        window by_position as (partition by triangle order by lag, period_month)
    ) as neighbours
    group by triangle
),

-- In the right unit, the last cells of the origins share one valuation. In any other, one origin stands out alone.
diagonals as (
    select
        origins.triangle,
        units.months,
        origins.first_month + origins.last_lag * units.months as valued
    from origins
    inner join shapes on origins.triangle = shapes.triangle
    inner join steps on origins.triangle = steps.triangle
    inner join (values (1), (3), (6), (12)) as units (months) on shapes.origin_months >= units.months
    where steps.lag_step < 12 and origins.first_month + origins.last_lag is not null
),

votes as (
    select triangle, months, max_by(origins, valued) as origins
    from (
        select triangle, months, valued, count(*) as origins from diagonals group by triangle, months, valued
    ) as counted
    group by triangle, months
),

winners as (
    select triangle, max_by(months, {{ ranking(['origins', '-months']) }}) as months, max(origins) as origins
    from votes
    group by triangle
),

told as (
    select
        shapes.*,
        steps.first_lag,
        steps.lag_step,
        steps.period_step,
        coalesce(steps.lag_step = 1, steps.first_lag <= 1, false) as is_counted,
        case
            when shapes.is_in_months or shapes.origin_months = 1 then 1
            when winners.origins >= 3 or (winners.origins = 2 and steps.lag_step = 1) then winners.months
            when not coalesce(steps.lag_step = 1, steps.first_lag <= 1, false) then 1
        end as told_months
    from shapes
    inner join steps on shapes.triangle = steps.triangle
    left join winners on shapes.triangle = winners.triangle
),

others as (
    select origin_months, min(told_months) as months from told
    where is_counted
    group by origin_months
    having min(told_months) = max(told_months)
)

select
    told.triangle,
    told.has_split_years,
    told.is_cumulative,
    coalesce(told.is_mixed, false) as is_mixed,
    told.stray_origin,
    coalesce(
        told.told_months,
        {{ {'months': 1, 'quarters': 3, 'halves': 6, 'years': 12}.get(setting('development_unit'), 'null') }},
        others.months
    ) as lag_months,
    case
        when told.first_lag = 0 then coalesce(told.lag_step, 1) when told.first_lag is not null then 0
    end as lag_shift,
    case
        when not coalesce(told.labels_period_starts, false) then null
        when told.period_step in (1, 3, 6, 12) then told.period_step
        when told.period_step is null then told.origin_months
    end as label_months,
    coalesce(told.labels_year_ends, false) as labels_year_ends
from told
left join others on told.origin_months = others.origin_months
-- depends_on: {{ ref('ratehouse', 'assumption_checks') }}
