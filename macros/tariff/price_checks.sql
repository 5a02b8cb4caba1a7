{# What `price_check_sums` adds up. #}
{% macro checked_measures() %}
    {% do return([
        'exposure', 'claim_count', 'ultimate_count', 'expected_count', 'actual_cost', 'expected_cost', 'cost_of_count',
        'residual_squares', 'claim_squares', 'expected_squares', 'shared_count', 'yearly_shared_count', 'shared_cost',
    ]) %}
{% endmacro %}

{% macro checked_sums() -%}
    {% for measure in checked_measures() %}
    cast(sum({{ measure }}) as double) as {{ measure }}{{ ', ' if not loop.last }}
    {% endfor %}
{%- endmacro %}

{% macro most_checked_levels() %}{% do return(1000) %}{% endmacro %}

{# By number, the unrated columns to read. Text with too many values in its first rows would be left out anyway. #}
{% macro checked_columns() %}
    {% set policies, names, kept = ref('ratehouse', 'input_policies'), unrated_columns(policy_columns()), {} %}
    {% if not (names and is_loaded(policies)) %}{% do return(kept) %}{% endif %}
    {% set counts = [] %}
    {% for name in names %}
        {% set column = 'unrated_' ~ loop.index %}
        {% do counts.append(
            'count(distinct case when ' ~ parse_text(column, 'number') ~ ' is null then ' ~ column ~ ' end) as '
            ~ column
        ) %}
    {% endfor %}
    {% set query = 'select ' ~ counts | join(', ') ~ ' from ' ~ policies ~ ' where row_number <= 20000' %}
    {% for count in run_query(query).rows[0] %}
        {% if count <= most_checked_levels() %}{% do kept.update({loop.index: names[loop.index0]}) %}{% endif %}
    {% endfor %}
    {% do return(kept) %}
{% endmacro %}
