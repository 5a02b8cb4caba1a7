{# One branch of build_notes. `message` is SQL; the caller's block is its from clause. #}
{% macro note(kind, topic, message) -%}
    select '{{ kind }}' as kind, '{{ topic }}' as topic, {{ message }} as message {{ caller() }}
{%- endmacro %}

{# "3 of x, such as y: " for a group of rows that share a note. #}
{% macro such_as(things, example) -%}
    case when count(*) = 1 then min({{ example }}) else cast(count(*) as string) || ' {{ things }}, such as ' || min({{ example }}) end
{%- endmacro %}
