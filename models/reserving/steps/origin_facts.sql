{%- set grain = grain_months() %}

with triangles as (
    select * from {{ ref('ratehouse', 'triangles') }}
),

book as (
    select {{ month_number('valuation_date') }} as valuation_month from {{ ref('ratehouse', 'book') }}
),

-- A year's premium is spread evenly over its months up to the valuation.
months as (
    select
        years.*,
        least(12, book.valuation_month - years.year * 12 + 1) as month_count,
        {{ each_integer('years.year * 12', 'least(years.year * 12 + 11, book.valuation_month)') }} as month
    from {{ ref('ratehouse', 'coverage_years') }} as years
    cross join book
),

premiums as (
    select triangle, origin_month, max(premium) as premium from {{ ref('ratehouse', 'checked_triangles') }}
    where reason is null and premium is not null
    group by triangle, origin_month
    union all
    select
        triangles.triangle,
        {{ origin_of('months.month') }} as origin_month,
        sum(
            case when triangles.measure like '%count' then months.exposure else months.earned_premium end
            / months.month_count
        ) as premium
    from triangles
    inner join months on triangles.coverage = months.coverage
    group by all
),

loss_ratios as (
    select triangle, origin_month, loss_ratio from {{ with_origin_months('prior_loss_ratios') }} as given
),

-- Factors take an unfinished origin to a whole period. The earlier origins say how much of one has occurred.
unfinished as (
    select
        events.triangle,
        {{ origin_of('book.valuation_month') }} as origin_month,
        book.valuation_month - {{ origin_of('book.valuation_month') }} + 1 as months,
        {{ ratio(
            'sum(case when events.occurrence_month - events.origin_month <= book.valuation_month - '
            ~ origin_of('book.valuation_month') ~ ' then events.amount end)',
            'sum(events.amount)'
        ) }} as share
    from {{ ref('ratehouse', 'claim_events') }} as events
    cross join book
    where events.origin_month < {{ origin_of('book.valuation_month') }}
    group by events.triangle, book.valuation_month
),

shares as (
    select
        triangle, origin_month,
        case when share > 0 and share <= 1 then share else months / {{ grain }} end as earned_share
    from unfinished
    where months < {{ grain }}
),

origins as (
    select triangle, origin_month from premiums
    union distinct
    select triangle, origin_month from shares
)

select
    origins.triangle,
    cast(origins.origin_month as bigint) as origin_month,
    premiums.premium,
    coalesce(
        own.loss_ratio, general.loss_ratio,
        case when coalesce(triangles.measure, '') not like '%count' then {{ setting_sql('prior_loss_ratio') }} end
    ) as loss_ratio,
    cast(shares.earned_share as double) as earned_share
from origins
inner join triangles on origins.triangle = triangles.triangle
left join premiums on {{ same('origins', 'premiums', ['triangle', 'origin_month']) }}
left join shares on {{ same('origins', 'shares', ['triangle', 'origin_month']) }}
left join loss_ratios as own on {{ same('origins', 'own', ['triangle', 'origin_month']) }}
left join loss_ratios as general on origins.triangle = general.triangle and general.origin_month is null
