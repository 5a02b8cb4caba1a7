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

{# "prefix.a, prefix.b, " for the middle of a select list. #}
{% macro listed(columns, prefix='') -%}
    {% for column in columns %}{{ prefix ~ '.' if prefix }}{{ column }}, {% endfor %}
{%- endmacro %}

{% macro same(left, right, columns) -%}
    {% for column in columns %}{{ left }}.{{ column }} = {{ right }}.{{ column }}{{ ' and '
        if not loop.last }}{% else %}true{% endfor %}
{%- endmacro %}

{# A factor's column in a published table. A name that the table already uses gets the suffix _level. #}
{% macro factor_column(factor) %}
    {% set taken = [
        'coverage', 'cell_id', 'exposure', 'claim_count', 'ultimate_count', 'ultimate_cost', 'expected_count',
        'expected_cost',
        'frequency', 'severity', 'frequency_adjustment', 'severity_adjustment', 'tariff_class', 'excess_load', 'trend',
        'pure_premium'
    ] + tariff_factors() | map('lower') | list %}
    {% set name = namespace(value=factor) %}
    {% if taken.count(factor | lower) > 1 %}
        {% for attempt in taken if name.value | lower in taken %}
            {% set name.value = name.value ~ '_level' %}
        {% endfor %}
    {% endif %}
    {% do return(name.value) %}
{% endmacro %}

{% macro level_column(factor) %}level_{{ tariff_factors().index(factor) + 1 }}{% endmacro %}

{# SQL for the number of the factor that `name` holds. #}
{% macro factor_number(name) -%}
    case {{ name }}
        {% for each in tariff_factors() or [''] %}when {{ text_literal(each) }} then {{ loop.index }} {% endfor %}
    end
{%- endmacro %}

{#
    One row per row of `relation` and factor, with `factor` and its `level`, `value` or `piece` beside the given
    columns.
#}
{% macro by_factor(relation, columns, name='level', is_distinct=false) -%}
    {% for factor in tariff_factors() -%}
    select {{ 'distinct' if is_distinct }}
        {{ listed(columns) }}{{ text_literal(factor) }} as factor, {{ name }}_{{ loop.index }} as {{ name }}
    from {{ relation }}
    {{ 'union all' if not loop.last }}
    {% else -%}
    select
        {{ listed(columns) }}cast(null as string) as factor,
        cast(null as {{ 'int' if name == 'piece' else 'string' }}) as {{ name }}
    from {{ relation }}
    where false
    {%- endfor %}
{%- endmacro %}

{# SQL for a list of the factors that are codes, however much they look like numbers. #}
{% macro coded_factors() -%}
    (
        {%- for factor in setting('unbanded_factors') %}{{ text_literal(factor) }}, {% endfor -%}
        {%- set rules = derivations() -%}
        {%- for factor in tariff_factors() if rules.get(header_key(factor), {}).get('function') == 'prefix' -%}
        {{ text_literal(factor) }}, {% endfor -%}
    '')
{%- endmacro %}

{# A note for each factor whose many values are dates. #}
{% macro date_factors() -%}
    {% set pattern = '^([0-9]{4}[-/.][0-9][0-9]?[-/.][0-9][0-9]?|[0-9][0-9]?([-/.][0-9][0-9]?[-/.]'
        ~ '|[-/. ]?[A-Za-z]{3}[-/. ]?)[0-9]{2,4})([ T:].*)?$' -%}
    select factor, {{ note('date_as_factor', factor='factor', dates='count(*)') }} as note
    from {{ ref('ratehouse', 'factor_values') }}
    where treatment = 'as it came' and factor not in {{ coded_factors() }}
    group by factor
    having count(*) filter (where {{ matches('value', pattern) }}) > greatest(20, 0.9 * count(*))
{%- endmacro %}
