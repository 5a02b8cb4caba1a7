{%- set grain = grain_months() %}

with book as (
    select {{ month_number('valuation_date') }} as valuation_month from {{ ref('ratehouse', 'book') }}
),

given as (
    select * from {{ ref('ratehouse', 'checked_triangles') }}
    where reason is null and not is_future
),

-- Ages step back from the valuation month, so that no factor mixes whole and part periods.
increments as (
    select
        events.triangle,
        events.origin_month,
        events.event_month + (book.valuation_month - events.event_month) % {{ grain }} - events.origin_month + 1 as age,
        sum(events.amount) as incremental
    from {{ ref('ratehouse', 'claim_events') }} as events
    cross join book
    group by all
    union all
    select triangle, origin_month, age, coalesce(amount, 0) as incremental from given
    where not is_cumulative
),

spans as (
    select
        events.triangle,
        book.valuation_month,
        min(events.origin_month) as first_origin,
        bool_or(events.is_from_snapshots) as is_from_snapshots
    from {{ ref('ratehouse', 'claim_events') }} as events
    cross join book
    group by events.triangle, book.valuation_month
),

periods as (
    select
        *,
        {{ each_integer('0', 'floor((valuation_month - first_origin) / ' ~ grain ~ ')') }} as period
    from spans
),

origins as (
    select triangle, first_origin + period * {{ grain }} as origin_month, valuation_month + 1 as end_month from periods
    union all
    select distinct triangle, origin_month, max(origin_month + age) over (partition by triangle) as end_month from given
    where not is_cumulative
),

ages as (
    select triangle, (valuation_month - first_origin) % {{ grain }} + 1 + period * {{ grain }} as age from periods
    union all
    select distinct triangle, age from given
),

filled as (
    select
        origins.triangle,
        origins.origin_month,
        ages.age,
        coalesce(increments.incremental, 0) as incremental
    from origins
    inner join ages on origins.triangle = ages.triangle and origins.origin_month + ages.age <= origins.end_month
    left join increments
        on {{ same('origins', 'increments', ['triangle', 'origin_month']) }} and ages.age = increments.age
),

ranked_ages as (
    select triangle, age, row_number() over (partition by triangle order by age) as position from ages
),

summed as (
    select
        *,
        sum(incremental) over (partition by triangle, origin_month order by age) as cumulative
    from filled
),

-- A loss run says nothing of a period in which no snapshot was taken, such as those before the first.
seen as (
    select distinct snapshots.month + (book.valuation_month - snapshots.month) % {{ grain }} + 1 as end_month
    from (
        select distinct {{ month_number('movement_date') }} as month
        from {{ ref('ratehouse', 'claim_histories') }}
        where is_known
    ) as snapshots
    cross join book
),

cells as (
    select
        summed.triangle, summed.origin_month, summed.age,
        case
            when spans.triangle is null or summed.age <= {{ grain }} or earlier.end_month is not null
                then summed.incremental
        end as incremental,
        summed.cumulative
    from summed
    left join spans on summed.triangle = spans.triangle and spans.is_from_snapshots
    left join seen on summed.origin_month + summed.age = seen.end_month
    left join seen as earlier on summed.origin_month + summed.age - {{ grain }} = earlier.end_month
    where spans.triangle is null or seen.end_month is not null
    union all
    select
        given.triangle,
        given.origin_month,
        given.age,
        case
            when ranked_ages.position = 1 then given.amount
            when lag(ranked_ages.position) over by_age = ranked_ages.position - 1
                then given.amount - lag(given.amount) over by_age
        end as incremental,
        given.amount as cumulative
    from given
    inner join ranked_ages on {{ same('given', 'ranked_ages', ['triangle', 'age']) }}
    where given.is_cumulative and given.amount is not null
    window by_age as (partition by given.triangle, given.origin_month order by given.age)
)

select
    triangle,
    {{ month_start('origin_month') }} as origin,
    cast(age as bigint) as age,
    incremental,
    cumulative
from cells
