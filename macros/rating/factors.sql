{# Factors travel as level_1, level_2, ... so that no name of a user's can collide with SQL or with a column of ours. #}

{% macro severity_factors() %}
    {% set names = setting('severity_factors') %}
    {% do return([] if names == ['none'] else names or setting('factors')) %}
{% endmacro %}

{% macro tariff_factors() %}
    {% do return((setting('factors') + severity_factors()) | unique(case_sensitive=true) | list) %}
{% endmacro %}

{% macro level_columns() %}
    {% set columns = [] %}
    {% for factor in tariff_factors() %}{% do columns.append('level_' ~ loop.index) %}{% endfor %}
    {% do return(columns) %}
{% endmacro %}

{# Text that a risk keeps, for its whole year, from its last covered day. #}
{% macro held_columns() %}
    {% do return(level_columns() + ['exclusion', 'given_class']) %}
{% endmacro %}

{# "prefix.a, prefix.b, " for the middle of a select list. #}
{% macro listed(columns, prefix='') -%}
    {% for column in columns %}{{ prefix ~ '.' if prefix }}{{ column }}, {% endfor %}
{%- endmacro %}

{% macro same(left, right, columns) -%}
    {% for column in columns %}{{ left }}.{{ column }} = {{ right }}.{{ column }}{{ ' and ' if not loop.last }}{% else %}true{% endfor %}
{%- endmacro %}

{# A factor's column in a published table. A name that the table already uses gets the suffix _level. #}
{% macro factor_column(factor) %}
    {% set taken = [
        'coverage', 'cell_id', 'exposure', 'claim_count', 'ultimate_count', 'ultimate_cost', 'expected_count', 'expected_cost',
        'frequency', 'severity', 'frequency_adjustment', 'severity_adjustment', 'tariff_class', 'excess_load', 'trend', 'pure_premium'
    ] + tariff_factors() | map('lower') | list %}
    {% set name = namespace(value=factor) %}
    {% if taken.count(factor | lower) > 1 %}
        {% for attempt in taken if name.value | lower in taken %}{% set name.value = name.value ~ '_level' %}{% endfor %}
    {% endif %}
    {% do return(name.value) %}
{% endmacro %}

{# One row per row of `relation` and factor, with `factor` and its `level` or `piece` beside the given columns. #}
{% macro by_factor(relation, columns, name='level') -%}
    {% for factor in tariff_factors() -%}
    select {{ listed(columns) }}{{ text_literal(factor) }} as factor, {{ name }}_{{ loop.index }} as {{ name }} from {{ relation }}
    {{ 'union all' if not loop.last }}
    {% else -%}
    select {{ listed(columns) }}cast(null as string) as factor, cast(null as {{ 'string' if name == 'level' else 'int' }}) as {{ name }} from {{ relation }} where false
    {%- endfor %}
{%- endmacro %}

{#
    For each factor that is rated as a number, the range that was fitted. A number is far outside it when it is beyond
    it by half its width, when it is under a quarter of a positive start, or when it is the first to be negative.
#}
{% macro fitted_ranges(factor_levels) -%}
    select
        factor,
        min_by(value, number) || ' to ' || max_by(value, number) as fitted_range,
        greatest(min(number) - (max(number) - min(number)) / 2, case when min(number) >= 0 then min(number) / 4 end) as least_usual,
        max(number) + (max(number) - min(number)) / 2 as most_usual
    from (
        select factor, {{ code_of('value') }} as value, try_cast(value as double) as number from {{ factor_levels }} as known
        where treatment in ('found step', 'found band', 'given band')
    ) as numbers
    group by factor
{%- endmacro %}
