{# Stops the build on bad input. The command line finds the marks, prints what is between them and exits with 2. #}
{% macro refuse(message) %}
    {% do exceptions.raise_compiler_error('[bad input] ' ~ message ~ ' [/bad input]') %}
{% endmacro %}

{# A post-hook: refuses with the `problem` column of the model, so that `dbt run` stops as `dbt build` does. #}
{% macro refuse_problems(relation) %}
    {% if execute and returns_rows(relation ~ ' where problem is not null') %}
        {% do refuse(run_query(problems_in_words(relation) ~ ' limit 20').columns[0].values() | join('\n')) %}
    {% endif %}
    {% do return('') %}
{% endmacro %}

{# Among those of one code, the shorter first, which puts row 9 before row 10. #}
{% macro problems_in_words(relation) -%}
    select message
    from (
        select distinct {{ said('problem') }} as message, {{ said('problem', 'rank') }} as rank from {{ relation }}
        where problem is not null
    ) as problems
    order by rank, length(message), message
{%- endmacro %}
