-- All that is known of a triangle besides its cells. A row applies to the triangle, an origin, an age or a cell.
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
        sum(case when triangles.measure = 'reported_count' then months.exposure else months.earned_premium end / months.month_count) as premium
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
            'sum(case when events.occurrence_month - events.origin_month <= book.valuation_month - ' ~ origin_of('book.valuation_month') ~ ' then events.amount end)',
            'sum(events.amount)'
        ) }} as share
    from {{ ref('ratehouse', 'claim_events') }} as events
    cross join book
    where events.origin_month < {{ origin_of('book.valuation_month') }}
    group by events.triangle, book.valuation_month
)

select
    triangle,
    {{ choice(
        average='average', last_periods='last_periods', tail_curve='tail_curve', tail_factor='tail_factor',
        bootstrap_seed='case when is_bootstrapped then ' ~ stable_hash('triangle') ~ ' end'
    ) }}
from triangles
union all
select
    premiums.triangle,
    {{ choice(
        origin_month='premiums.origin_month', premium='premiums.premium',
        loss_ratio="coalesce(own.loss_ratio, general.loss_ratio, case when coalesce(triangles.measure, '') not like '%count' then " ~ setting_sql('prior_loss_ratio') ~ ' end)'
    ) }}
from premiums
inner join triangles on premiums.triangle = triangles.triangle
left join loss_ratios as own on {{ same('premiums', 'own', ['triangle', 'origin_month']) }}
left join loss_ratios as general on premiums.triangle = general.triangle and general.origin_month is null
union all
select
    triangle,
    {{ choice(origin_month='origin_month', earned_share='case when share > 0 and share <= 1 then share else months / ' ~ grain ~ ' end') }}
from unfinished
where months < {{ grain }}
union all
select triangle, {{ choice(origin_month='origin_month', age='age', is_excluded='true') }}
from {{ with_origin_months('excluded_link_ratios') }} as given
union all
select triangle, {{ choice(age='age', factor='factor') }}
from {{ assumption('selected_factors') }} as given
-- depends_on: {{ ref('ratehouse', 'reserving_gate') }}
