{# The var `monitored_tariff` names the schema of a finished tariff, and `second_tariff` another to set beside it. #}
{% macro is_monitoring() %}
    {% do return(var('monitored_tariff', none) is not none) %}
{% endmacro %}

{% macro tariff_names() %}
    {% do return(['monitored_tariff'] + ['second_tariff'] * (var('second_tariff', none) is not none)) %}
{% endmacro %}

{% macro tariff_seasons() -%}
    {% if tariff_has('frequency_season', 'base_rates') -%}
    {{ tariff_table('seasonal_pattern') }}
    {%- else -%}
    (select cast(null as string) as coverage, 0 as month, 1 as frequency, 1 as severity where false)
    {%- endif %}
{%- endmacro %}

{% macro tariff_valuation(tariff='monitored_tariff') -%}
    (
        select cast(min(facts.value) as date)
        from {{ tariff_table('build_info', tariff) }} as facts
        where facts.name = 'valuation_date'
    )
{%- endmacro %}

{# Later records must not be built over the tariff that they are held against, nor without one of its factors. #}
{% macro require_monitorable() %}
    {% for tariff in tariff_names() if execute and is_monitoring() %}
        {% set schema = var(tariff) | replace('"', '') | replace('`', '') | lower if var(tariff) is string %}
        {% if schema and schema in (target.schema | lower, (target.database ~ '.' ~ target.schema) | lower) %}
            {% do refuse('var ' ~ tariff ~ ': is the schema that this run writes to. Monitor with another target.') %}
        {% endif %}
        {% set needed = factors_of(tariff) + factors_of(tariff, 'severity_factors') %}
        {% for factor in needed if factor not in tariff_factors() + ['none'] %}
            {% do refuse('var factors: must name "' ~ factor ~ '", which is a factor of ' ~ tariff) %}
        {% endfor %}
    {% endfor %}
    {% do return('') %}
{% endmacro %}

{# What `monitored_sums` adds up. #}
{% macro monitored_measures() %}
    {% do return([
        'exposure', 'claim_count', 'expected_count', 'expected_ultimate_count', 'capped_cost', 'expected_cost',
        'expected_ultimate_cost', 'cost_of_count', 'selected_cost',
    ]) %}
{% endmacro %}

{#
    The ratio of actual to expected, and its 95% interval. A count that varies `dispersion` times more than Poisson's
    counts for less.
#}
{% macro ratio_with_interval(name, actual, expected, claims, dispersion) -%}
    {% set per_claim = ratio(
        1 if actual == claims else ratio('nullif(greatest(' ~ actual ~ ', 0), 0)', claims), expected
    ) -%}
    {{ ratio(actual, expected) }} as {{ name }},
    coalesce({{ gamma_quantile(claims, dispersion ~ ' * ' ~ claims, -1) }}, {{ claims }})
    * {{ per_claim }} as {{ name }}_lower,
    {{ gamma_quantile(claims ~ ' + ' ~ dispersion, dispersion ~ ' * (' ~ claims ~ ' + ' ~ dispersion ~ ')', 1) }}
    * {{ per_claim }} as {{ name }}_upper
{%- endmacro %}

{# For the middle of a select list. The levels of later records are values that the tariff has yet to look up. #}
{% macro values_of_levels() -%}
    {% for column in level_columns() %}{{ column }} as value_{{ loop.index }}, {% endfor %}
{%- endmacro %}
