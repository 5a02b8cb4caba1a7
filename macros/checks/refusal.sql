{# Stops the build on bad input. The command line finds the marks, prints what is between them and exits with 2. #}
{% macro refuse(message) %}
    {% do exceptions.raise_compiler_error('[bad input] ' ~ message ~ ' [/bad input]') %}
{% endmacro %}

{# A post-hook: refuses with the `problem` column of the model, so that `dbt run` stops as `dbt build` does. #}
{% macro refuse_problems(relation) %}
    {% if execute %}
        {% set order = "problem not like '%over max_rejected_share%', problem like '%, row %', problem like 'The share of %', length(problem), problem" %}
        {% set found = run_query('select problem from ' ~ relation ~ ' where problem is not null group by problem order by ' ~ order ~ ' limit 20') %}
        {% if found.rows | length %}
            {% do refuse(found.columns[0].values() | join('\n')) %}
        {% endif %}
    {% endif %}
    {% do return('') %}
{% endmacro %}
