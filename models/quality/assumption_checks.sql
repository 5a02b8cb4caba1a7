{{ config(post_hook="{{ refuse_problems(this) }}") }}
{{ require_monitorable() }}

with checks as (
    {#- The command line knows which assumptions have rows, and spares the others their checks. #}
    {% for name in var('ratehouse_schema').assumptions %}
    {% set seed = assumption_seed(name) %}
    {% if name in var('given_assumptions', [name]) %}
    {{ assumption_problems(name) }}
    union all
    {% endif %}
    {% endfor %}
    select {{ note('loadings_take_all', coverage="coalesce(coverage, '')") }} as problem
    from {{ assumption('loadings') }} as loadings
    where coalesce(variable_cost, 0) + coalesce(commission, 0) + coalesce(profit, 0) >= 1
    union all
    {{ selection_problems() }}
    union all
    {{ notes_where('(select 1 as one) as settings', {
        'target_above_limit': setting_sql('target_change') ~ ' > ' ~ setting_sql('max_increase'),
        'target_below_limit': '-' ~ setting_sql('target_change') ~ ' > ' ~ setting_sql('max_decrease'),
        'no_year_weight': setting('year_weights') | length > 0 and setting('year_weights') | sum == 0,
    }, 'problem') }}
    {% for name in ['factor_bands', 'level_groups', 'relativity_overrides', 'places', 'factor_rules'] %}
    union all
    select {{ note('not_a_factor', assumption=text_literal(name), factor='factor') }} as problem
    from {{ assumption(name) }} as given
    where factor not in ({% for factor in tariff_factors() %}{{ text_literal(factor) }}, {% endfor %}'')
    {% if name == 'factor_rules' %}and not (
        factor = 'year' and coalesce(role, '') = 'control' and direction is null
    ){% endif %}
    {% endfor %}
)

select problem from checks
where problem is not null
