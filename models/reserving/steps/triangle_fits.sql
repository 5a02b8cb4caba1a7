{{ config(post_hook="{{ insert_later_batches() }}") }}

{%- set earlier = setting('earlier_valuation_date') %}
{%- set day_after = modules.datetime.date.fromisoformat(earlier) + modules.datetime.timedelta(1) if earlier else none %}

with triangles as (
    select
        triangle, family, average, last_periods, tail_curve, tail_factor,
        coalesce(measure, '') as measure,
        case when is_bootstrapped then {{ stable_hash('triangle') }} end as bootstrap_seed
    from ({{ triangle_batches() }}) as batches
    where batch = 0
),

{% for name, (relation, columns) in {
    'cells': (
        ref('ratehouse', 'triangle_cells'),
        'cast(' ~ month_number('own.origin') ~ ' as bigint) as origin_month, own.age, own.cumulative'
    ),
    'origins': (ref('ratehouse', 'origin_facts'), 'own.origin_month, own.premium, own.loss_ratio, own.earned_share'),
    'picked_factors': (assumption('selected_factors'), 'own.age, own.factor'),
    'excluded_links': (with_origin_months('excluded_link_ratios'), 'own.origin_month, own.age, true as is_excluded'),
}.items() -%}
{{ name }} as (
    select triangles.family, triangles.measure, {{ columns }}
    from {{ relation }} as own
    inner join triangles on own.triangle = triangles.triangle
){{ ',' if not loop.last }}

{% endfor -%}

{{ call_udf(
    'triangle_fits',
    {
        'cells': ['measure', 'origin_month', 'age', 'cumulative'],
        'triangles': ['measure', 'average', 'last_periods', 'tail_curve', 'tail_factor', 'bootstrap_seed'],
        'origins': ['measure', 'origin_month', 'premium', 'loss_ratio', 'earned_share'],
        'picked_factors': ['measure', 'age', 'factor'],
        'excluded_links': ['measure', 'origin_month', 'age', 'is_excluded'],
    },
    keys=['family'],
    options=settings(
        'bootstrap_draws', 'seed', 'backtest_diagonals', 'cape_cod_decay', 'cape_cod_trend', 'case_reserve_trend',
        'clark_age',
        earlier_end_month=day_after.year * 12 + day_after.month - 1 if earlier else none
    )
) }}
-- depends_on: {{ ref('ratehouse', 'reserving_gate') }}
