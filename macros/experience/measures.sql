{# Counts and costs, as reported and at ultimate. Costs are NULL in a book that has no amounts. #}
{% macro developed_claims(claims, development, book) -%}
    coalesce({{ claims }}.claim_count, 0) as claim_count,
    {% for cost in ['claim_cost', 'as_if_cost', 'capped_cost'] -%}
    case when {{ book }}.has_amounts then coalesce({{ claims }}.{{ cost }}, 0) end as {{ cost }},
    {% endfor -%}
    coalesce({{ claims }}.claim_count, 0) * {{ development }}.count_factor as ultimate_count,
    case
        when {{ book }}.has_amounts
            then coalesce({{ claims }}.as_if_cost + {{ claims }}.capped_cost * ({{ development }}.cost_factor - 1), 0)
    end as ultimate_cost
{%- endmacro %}

{% macro additive_measures() %}
    {% do return([
        'exposure', 'reported_exposure', 'earned_premium', 'claim_count', 'ultimate_count', 'excess_cost',
        'ultimate_cost', 'historical_cost',
    ]) %}
{% endmacro %}

{% macro summed_measures() -%}
    {% for measure in additive_measures() -%}
    {% set summed = total(measure) if measure == 'claim_count' else 'sum(' ~ measure ~ ')' -%}
    {{ summed }} as {{ measure }}{{ ', ' if not loop.last }}
    {%- endfor %}
{%- endmacro %}

{# The measures of the relation `totals`, and their ratios. `loadings` is the coverage's row of coverage_loadings. #}
{% macro described_measures() -%}
    {{ listed(additive_measures() | reject('in', ['reported_exposure', 'excess_cost']), 'totals') }}
    {{ ratio('totals.ultimate_count', 'totals.exposure') }} as frequency,
    {#- Byar's approximation to the exact 95% Poisson interval, on the claims reported. -#}
    {% set developed -%}
        coalesce(
            {{ ratio('totals.ultimate_count', 'totals.claim_count') }}
            * totals.reported_exposure / nullif(totals.exposure, 0),
            1
        )
    {%- endset %}
    {{ ratio(
        'coalesce(' ~ gamma_quantile('totals.claim_count', 'totals.claim_count', -1) ~ ', 0) * ' ~ developed,
        'totals.reported_exposure'
    ) }} as frequency_lower,
    {{ ratio(
        gamma_quantile('totals.claim_count + 1', 'totals.claim_count + 1', 1) ~ ' * ' ~ developed,
        'totals.reported_exposure'
    ) }} as frequency_upper,
    {{ ratio('totals.ultimate_cost', 'totals.ultimate_count') }} as average_cost,
    {{ ratio('totals.historical_cost', 'totals.earned_premium') }} as loss_ratio,
    {{ ratio('totals.historical_cost + loadings.fixed_cost * totals.exposure', 'totals.earned_premium') }}
    + loadings.variable_cost + loadings.commission as combined_ratio
{%- endmacro %}

{# Labels that sort in order. #}
{% macro banded(value, bands) -%}
    case
        {% for below, label in bands[:-1] %}
        when {{ value }} < {{ below }} then '{{ loop.index }}: {{ label }}'
        {% endfor %}
        when {{ value }} is not null then '{{ bands | length }}: {{ bands[-1] }}'
    end
{%- endmacro %}
