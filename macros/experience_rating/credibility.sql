{% macro in_window(year, last_year) -%}
    {{ year }} > {{ last_year }} - {{ setting('credibility_years') or 1000 }}
{%- endmacro %}

{% macro jewell_basis() %}
    {% do return('relative' if setting('credibility_method') == 'jewell' else setting('jewell_basis')) %}
{% endmacro %}

{# Each way to read a contract-year as a weight w and a total w X. #}
{% macro experience_bases() %}
    {% do return({
        'equal': ('sign(reported_exposure)', ratio('claim_count', 'reported_exposure')),
        'frequency': ('reported_exposure', 'claim_count'),
        'relative': ('expected_count', 'claim_count'),
        'severity': ('expected_cost', 'capped_cost'),
        'any_claim': ('sign(reported_exposure)', 'sign(claim_count)'),
        'average_cost': ('case when capped_cost is not null then claim_count end', 'capped_cost'),
        'annual_cost': ('case when capped_cost is not null then reported_exposure end', 'capped_cost'),
    }) %}
{% endmacro %}

{% macro moment_columns(bases) %}
    {% set columns = [] %}
    {% for basis in bases %}
        {% do columns.extend([basis ~ '_periods', basis ~ '_weight', basis ~ '_total', basis ~ '_squares']) %}
    {% endfor %}
    {% do return(columns) %}
{% endmacro %}
