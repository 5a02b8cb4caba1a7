{#
    group -> UDF -> unnest.

    `inputs` maps each relation to the fields that the UDF reads from it. The first relation decides the groups.
    The others are matched on `keys`, or given whole to every group if they are named in `shared`.
#}
{% macro call_udf(name, inputs, keys=[], options={}, shared=[]) -%}
    select {{ listed(keys) }}{{ unnest_structs('result') }}
    from (
        select
            {{ listed(keys, 'input_1') }}
            ratehouse_{{ name }}(
                {% for relation in inputs %}input_{{ loop.index }}.members, {% endfor %}
                {{ text_literal(tojson(options)) }}
            ) as result
        {% for relation, fields in inputs.items() -%}
        {% set own_keys = [] if relation in shared else keys -%}
        {{ 'from' if loop.first else 'left join' }} (
            select {{ listed(own_keys) }}{{ collect_structs(fields) }} as members
            from {{ relation }}
            {% if own_keys %}group by {{ own_keys | join(', ') }}{% endif %}
        ) as input_{{ loop.index }}
        {% if not loop.first %}on {{ same('input_1', 'input_' ~ loop.index, own_keys) }}{% endif %}
        {% endfor %}
    ) as called
{%- endmacro %}

{# One table of a fit that feeds several, with its coverage. #}
{% macro rows_of(step, table) -%}
    (select coverage, {{ unnest_structs('fits.' ~ table) }} from {{ stored(step) }} as fits)
{%- endmacro %}
