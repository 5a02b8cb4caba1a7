{% macro rank_columns() %}
    {% do return(level_columns() | map('replace', 'level', 'rank') | list) %}
{% endmacro %}

{# What a UDF reads of each cell. #}
{% macro cell_fields() %}
    {% do return(['cell_id', 'exposure'] + level_columns() + rank_columns()) %}
{% endmacro %}

{% macro require_factors(name, factors) %}
    {% for factor in factors if factor not in setting('factors') %}
        {% do refuse('setting ' ~ name ~ ': "' ~ factor ~ '" is not among the factors (' ~ setting('factors') | join(', ') ~ ')') %}
    {% endfor %}
    {% do return(factors) %}
{% endmacro %}

{% macro interaction_pairs() %}
    {% set pairs = [] %}
    {% for pair in setting('interactions') %}
        {% if pair.split(':') | unique | list | length != 2 %}
            {% do refuse('setting interactions: "' ~ pair ~ '" is not two factors, as in zone:activity') %}
        {% endif %}
        {% do pairs.append(require_factors('interactions', pair.split(':'))) %}
    {% endfor %}
    {% do return(pairs) %}
{% endmacro %}

{# One kind of row from the frequency and the severity models together. #}
{% macro model_results(kind) -%}
    (
        select 'frequency' as target, * from {{ ref('frequency_results') }} where kind = '{{ kind }}'
        union all
        select 'severity' as target, * from {{ ref('severity_results') }} where kind = '{{ kind }}'
    )
{%- endmacro %}

{# Joins each factor's row of `relativities`, as relativity_1, relativity_2... to a relation that has level_1, level_2... #}
{% macro join_relativities(cells, relativities) -%}
    {% for factor in tariff_factors() -%}
    inner join (
        select
            coverage,
            level,
            max(case when target = 'frequency' then relativity end) as frequency,
            max(case when target = 'severity' then relativity end) as severity
        from {{ relativities }}
        where factor = {{ text_literal(factor) }}
        group by coverage, level
    ) as relativity_{{ loop.index }}
        on {{ cells }}.coverage = relativity_{{ loop.index }}.coverage and {{ cells }}.level_{{ loop.index }} = relativity_{{ loop.index }}.level
    {% endfor %}
{%- endmacro %}

{% macro product_of_relativities(target) -%}
    cast(1 as double){% for factor in tariff_factors() %} * relativity_{{ loop.index }}.{{ target }}{% endfor %}
{%- endmacro %}

{# For the middle of a select list: the factors under their own names. #}
{% macro named_factors(prefix) -%}
    {% for factor in tariff_factors() %}{{ prefix }}.level_{{ loop.index }} as {{ identifier(factor_column(factor)) }}, {% endfor %}
{%- endmacro %}
