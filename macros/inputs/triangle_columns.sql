{# Which columns of the triangles hold the amounts, and which name the triangle. #}

{% macro triangle_measures() %}
    {% do return(['paid', 'incurred', 'reported_count', 'closed_count']) %}
{% endmacro %}

{% macro triangle_name(source) %}
    {% set parts = [] %}
    {% for column in setting('triangle_columns') or found_naming_columns(source) %}
        {% do require_column(source, [header_key(column)], ' (named in triangle_columns)') %}
        {% do parts.append('coalesce(' ~ input_text(source, column) ~ ", 'unknown')") %}
    {% endfor %}
    {% do return(parts | join(" || '/' || ") or input_text(source, 'triangle')) %}
{% endmacro %}

{#
    Where most cells are repeated and nothing names their triangles, the spare columns of words do, if together
    they tell every cell apart. A column of numbers may be an amount, and one with a value every few rows a comment.
#}
{% macro found_naming_columns(source) %}
    {% set known = var('ratehouse_schema').inputs.triangles | list + ['row_number', 'intake_error', 'source_row'] %}
    {% set spare = source.columns | reject('in', known) | list %}
    {% if 'triangle' in source.columns or not spare %}{% do return([]) %}{% endif %}

    {% set tests, words = [], [] %}
    {% for column in spare %}
        {% set text = input_text(source, column) %}
        {% do tests.append(
            'count(' ~ text ~ ') = count(*) and count(distinct ' ~ text
            ~ ') between 2 and count(*) / 3 and not bool_and('
            ~ matches(text, '^[-+0-9 .,eE/]+$') ~ ') as test_' ~ loop.index
        ) %}
    {% endfor %}
    {% for passed in run_query('select ' ~ tests | join(', ') ~ ' from (' ~ source.query ~ ') as received').rows[0] %}
        {% if passed %}{% do words.append(spare[loop.index0]) %}{% endif %}
    {% endfor %}

    {% set cell = ['origin', 'age', 'valuation_date', 'development'] | select('in', source.columns) | list %}
    {% if not words or distinct_share(source, cell) > 0.75 or distinct_share(source, cell + words) < 1 %}
        {% do return([]) %}
    {% endif %}
    {% do return(words) %}
{% endmacro %}

{% macro distinct_share(source, columns) %}
    {% set values = [] %}
    {% for column in columns %}{% do values.append(source.columns[column].sql) %}{% endfor %}
    {% set groups = 'select count(*) as copies from (' ~ source.query ~ ') as received group by '
        ~ values | join(', ') %}
    {% set query = 'select count(*) as cells, ' ~ total('copies') ~ ' as copies from (' ~ groups ~ ') as grouped' %}
    {% set counts = run_query(query).rows[0] %}
    {% do return(counts[0] / counts[1]) %}
{% endmacro %}
