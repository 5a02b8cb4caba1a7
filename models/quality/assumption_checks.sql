{{ config(post_hook="{{ refuse_problems(this) }}") }}

with checks as (
    {#- The command line knows which assumptions have rows, and spares the others their checks. #}
    {% for name in var('ratehouse_schema').assumptions %}
    {% set seed = assumption_seed(name) %}
    {% if name in var('given_assumptions', [name]) %}
    {{ assumption_problems(name) }}
    union all
    {% endif %}
    {% endfor %}
    select 'loadings, row "' || coalesce(coverage, '') || '": variable_cost + commission + profit must be under 1' as problem
    from {{ assumption('loadings') }} as loadings
    where coalesce(variable_cost, 0) + coalesce(commission, 0) + coalesce(profit, 0) >= 1
    {% for name in ['factor_bands', 'level_groups', 'relativity_overrides', 'places', 'factor_rules'] %}
    union all
    select '{{ name }}, factor: "' || factor || '" is not among the factors' as problem
    from {{ assumption(name) }} as given
    where factor not in ({% for factor in tariff_factors() %}{{ text_literal(factor) }}, {% endfor %}'')
    {% if name == 'factor_rules' %}and not (factor = 'year' and coalesce(role, '') = 'control' and direction is null){% endif %}
    {% endfor %}
)

select problem from checks
where problem is not null
