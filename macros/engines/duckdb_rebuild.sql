{#
    In a rebuild, the command line names the steps that read a change in the var `stale_steps`. Any other step is
    redone only if a parent came out differently, which the table redone_steps records as the build goes.
#}
{% macro is_rebuild() %}
    {% do return(var('stale_steps', none) is not none) %}
{% endmacro %}

{% macro is_stale() %}
    {% if not is_rebuild() or model.name in var('stale_steps') %}{% do return(true) %}{% endif %}
    {% set changed = run_query('select name from main_internal.redone_steps where has_changed').columns[0].values() %}
    {% do return(model.refs | map(attribute='name') | select('in', changed) | list | length > 0) %}
{% endmacro %}

{# SQL for a checksum of a table's columns and rows. A view has none, and counts as changed whenever it is stale. #}
{% macro checksum(relation) -%}
    {% if relation.type == 'view' %}null{% else -%}
    (select concat((select list((column_name, column_type))::text from (describe {{ relation }})), count(*), ':', sum(hash(each))) from {{ relation }} as each)
    {%- endif %}
{%- endmacro %}

{% macro checksum_before(relation) %}
    {% do return(run_query('select ' ~ checksum(relation)).rows[0][0] if is_rebuild() else none) %}
{% endmacro %}

{% macro record_step(relation, before) %}
    {% call statement() -%}
        insert into main_internal.redone_steps
        select '{{ model.name }}', coalesce({{ checksum(relation) }} <> {{ duckdb__text_literal(before or '') }}, true)
    {%- endcall %}
{% endmacro %}
