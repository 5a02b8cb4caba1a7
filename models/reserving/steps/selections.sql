{{ config(post_hook="{{ refuse_problems(this) }}") }}

with given as (
    select * from {{ with_origin_months('reserve_selections') }} as selections
),

origins as (
    select triangle, origin, {{ month_number('origin') }} as origin_month from {{ ref('ratehouse', 'reserves') }}
    where method = 'chain_ladder' and triangle in (select given.triangle from given)
),

-- The rows of an origin come before those of its whole triangle.
applied as (
    select
        given.triangle, given.method, given.ultimate, given.reason,
        given.origin as origin_text,
        origins.origin,
        coalesce(given.weight, 1) as weight,
        given.origin is not null or count(given.origin) over (partition by given.triangle, origins.origin) = 0 as holds
    from given
    left join origins
        on given.triangle = origins.triangle and (given.origin is null or given.origin_month = origins.origin_month)
)

select
    applied.triangle,
    applied.origin,
    applied.method,
    applied.weight,
    coalesce(applied.ultimate, reserves.ultimate) as ultimate,
    applied.reason,
    case
        {% for code, condition in {
            'no_such_origin': 'applied.origin is null',
            'method_or_ultimate': '(applied.method is null) = (applied.ultimate is null)',
            'ultimate_without_origin': 'applied.ultimate is not null and applied.origin_text is null',
            'method_without_result': 'applied.method is not null and reserves.ultimate is null',
            'weights_do_not_add_up':
                'abs(sum(applied.weight) over (partition by applied.triangle, applied.origin) - 1) > 1e-6',
        }.items() -%}
        when {{ condition }}
            then {{ row_note(code, 'reserve_selections', 'applied.triangle', 'applied.origin_text', 'applied.method') }}
        {% endfor %}
    end as problem
from applied
left join {{ ref('ratehouse', 'reserves') }} as reserves
    on {{ same('applied', 'reserves', ['triangle', 'origin', 'method']) }}
where applied.holds or applied.origin is null
