-- From origins to calendar years. An origin that spans two shares its reserve as it does its claims.
{%- set whole = 'case when ' ~ setting('develop_known_claims')
    ~ ' and factors.whole_factor > 0 then factors.whole_factor end' %}

with pieces as (
    select
        triangle,
        origin_month,
        cast(floor(occurrence_month / 12) as bigint) as year,
        sum(amount) as amount
    from {{ ref('ratehouse', 'claim_events') }}
    where measure in ('reported_count', 'reported_cost', 'capped_incurred')
    group by all
),

shared as (
    select
        reserves.coverage,
        reserves.measure,
        coalesce(pieces.year, cast(floor(reserves.origin_month / 12) as bigint)) as year,
        coalesce(pieces.amount, 0) as amount,
        reserves.reserve * coalesce(
            {{ ratio('abs(pieces.amount)', 'sum(abs(pieces.amount)) over origins') }}, 1 / count(*) over origins
        ) as reserve
    from {{ reserves_of_claims() }} as reserves
    left join pieces on {{ same('reserves', 'pieces', ['triangle', 'origin_month']) }}
    where reserves.measure in ('reported_count', 'reported_cost', 'capped_incurred')
    window origins as (partition by reserves.triangle, reserves.origin_month)
),

factors as (
    select
        coverage,
        year,
        {% for name, measure in {
            'count': 'reported_count', 'cost': 'reported_cost', 'whole': 'capped_incurred'
        }.items() -%}
        {{ ratio(
            'sum(amount + reserve) filter (where measure = \'' ~ measure ~ '\')',
            'sum(amount) filter (where measure = \'' ~ measure ~ '\')'
        ) }} as {{ name }}_factor{{ ',' if not loop.last }}
        {% endfor %}
    from shared
    group by coverage, year
)

select
    years.coverage,
    years.year,
    case when factors.count_factor > 0 then factors.count_factor else 1 end as count_factor,
    coalesce({{ whole }}, factors.cost_factor, 1) as cost_factor,
    coalesce(indices.to_valuation_year, 1) as index_factor,
    factors.count_factor is not null as is_developed,
    coalesce(factors.cost_factor, 1) as late_report_factor,
    coalesce({{ ratio(whole, 'coalesce(factors.cost_factor, 1)') }}, 1) as growth_factor
from {{ ref('ratehouse', 'coverage_years') }} as years
left join factors on {{ same('years', 'factors', ['coverage', 'year']) }}
left join {{ ref('ratehouse', 'index_factors') }} as indices on {{ same('years', 'indices', ['coverage', 'year']) }}
