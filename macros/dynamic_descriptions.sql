{# Post-hooks for the columns that YAML cannot describe, since their names come from the book. #}

{% macro describe_factor_columns() %}
    {% set descriptions = {} %}
    {% for factor in tariff_factors() %}{% do descriptions.update({factor_column(factor): 'Level of the rating factor.'}) %}{% endfor %}
    {% do return(comment_columns(descriptions)) %}
{% endmacro %}

{% macro describe_wide_columns(coverage_years) %}
    {% set descriptions = {} %}
    {% for period in coverage_year_columns(coverage_years) %}
        {% for measure in wide_measures() %}
            {% do descriptions.update({period.name ~ '_' ~ measure: 'The ' ~ measure ~ ' of contract_years, in that coverage and year. NULL without cover.'}) %}
        {% endfor %}
    {% endfor %}
    {% do return(comment_columns(descriptions)) %}
{% endmacro %}
