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
    select 'loadings, row "' || coalesce(coverage, '') || '": variable_cost + commission + profit must be under 1' as problem
    from {{ assumption('loadings') }} as loadings
    where coalesce(variable_cost, 0) + coalesce(commission, 0) + coalesce(profit, 0) >= 1
    union all
    select 'setting target_change: is above max_increase, so it cannot be met even with every contract at that limit' as problem
    where {{ setting_sql('target_change') }} > {{ setting_sql('max_increase') }}
    union all
    select 'setting target_change: is a larger fall than max_decrease, so it cannot be met even with every contract at that limit' as problem
    where -{{ setting_sql('target_change') }} > {{ setting_sql('max_decrease') }}
    union all
    select 'setting year_weights: at least one weight must be above 0' as problem
    where {{ setting('year_weights') | length > 0 and setting('year_weights') | sum == 0 }}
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
