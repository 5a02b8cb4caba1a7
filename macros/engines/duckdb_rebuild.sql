{#
    The command line sets the var `records_steps`, and each step then leaves a row in built_steps. In a rebuild, the
    rows of the last build are in earlier_steps.

    A step's recipe is a hash of its compiled SQL and of the content of all that it reads. A view's content is its
    recipe. Inputs are files named after their content, and the command line records the seeds.
#}
{% macro records_steps() %}
    {% do return(var('records_steps', false)) %}
{% endmacro %}

{# SQL for a checksum of a table's rows and columns. #}
{% macro checksum(relation) -%}
    (
        select md5(concat(
            (select list((column_name, column_type))::text from (describe {{ relation }})), count(*), ':',
            sum(hash(each))
        ))
        from {{ relation }} as each
    )
{%- endmacro %}

{# SQL for the recipe. It is NULL if a parent has left no record. #}
{% macro recipe() -%}
    {% set parents = [] -%}
    {% for id in model.depends_on.nodes | unique %}{% do parents.append(text_literal(id.split('.')[2])) %}{% endfor -%}
    (
        select
            case
                when count(*) = {{ parents | length }}
                    then md5(concat('{{ local_md5(compiled_code) }}', list(content order by name)::text))
            end
        from main_internal.built_steps
        where list_contains({{ text_list(parents) }}, name)
    )
{%- endmacro %}

{# Whether the table in the warehouse was made by this recipe, and is still as it was written. #}
{% macro is_kept(relation, existing) %}
    {% if not (records_steps() and existing and existing.type == 'table' == relation.type) %}
        {% do return(false) %}
    {% endif %}
    {# The prefix stops dbt from reading a hash of digits as a number. #}
    {% set query -%}
        select 'x' || content from main_internal.earlier_steps
        where name = '{{ model.name }}' and recipe = {{ recipe() }}
    {%- endset %}
    {% set written = run_query(query).rows %}
    {% do return(
        written | length == 1
        and run_query('select ' ~ checksum(relation) ~ ' = ' ~ text_literal(written[0][0][1:])).rows[0][0]
    ) %}
{% endmacro %}

{% macro step_record(relation, was_kept) -%}
    {% if was_kept -%}
    insert into main_internal.built_steps
    select name, recipe, content, true from main_internal.earlier_steps where name = '{{ model.name }}'
    {%- else -%}
    insert into main_internal.built_steps
    select
        '{{ model.name }}', recipe,
        {{ 'coalesce(recipe, uuid()::text)' if relation.type == 'view' else checksum(relation) }}, false
    from (select {{ recipe() }} as recipe)
    {%- endif %}
{%- endmacro %}
