{# What assumptions and settings say of a policy row, read from whichever of its columns they name. #}

{#
    What a risk keeps, for its whole year, from its last covered day. Each is read from a row by `sql`, is never NULL,
    and is `empty` where an endorsement leaves it as it was. One that is added here reaches `renewing_risks`.
#}
{% macro held_values(source=none) %}
    {% set held = {} %}
    {% for factor in tariff_factors() %}
        {% do held.update(
            {'level_' ~ loop.index: {'sql': source and row_level(source, factor), 'empty': "'unknown'"}}
        ) %}
    {% endfor %}
    {% do held.update({
        'exclusion': {'sql': source and row_exclusion(source), 'empty': "''"},
        'given_class': {'sql': source and row_class(source), 'empty': "'unknown'"},
        'renewal_values': {'sql': "''", 'empty': "''"},
    }) %}
    {% do return(held) %}
{% endmacro %}

{% macro held_columns() %}{% do return(held_values() | list) %}{% endmacro %}

{# Those that pass through the steps of rating as they are. #}
{% macro carried_columns() %}
    {% do return(held_columns() | reject('in', level_columns() + ['exclusion', 'renewal_values']) | list) %}
{% endmacro %}

{% macro row_level(source, factor) %}
    {% set is_derived = source.rules.get(header_key(factor), {}).get('inputs') %}
    {% if not is_derived %}{% do require_column(source, [header_key(factor)], ' (named as a factor)') %}{% endif %}
    {% if ageing(source.rules, [factor]) %}{% do return("''") %}{% endif %}
    {% set text = derived_text(source.rules, factor, source.row) if is_derived else input_text(source, factor) %}
    {% do return('coalesce(' ~ text ~ ", 'unknown')") %}
{% endmacro %}

{# The reason to exclude the row, or ''. Years and segments are excluded later, once a contract's year is whole. #}
{% macro row_exclusion(source) %}
    {% set whens = [] %}
    {% for row in assumption_rows('exclusions') if header_key(row.column_name) not in ('year', 'segment') %}
        {% do require_column(source, [header_key(row.column_name)], ' (named in exclusions)') %}
        {% do whens.append(
            'when lower(' ~ input_text(source, row.column_name) ~ ') = ' ~ text_literal(row.value | lower) ~ ' then '
            ~ text_literal(row.reason)
        ) %}
    {% endfor %}
    {% do return('case ' ~ whens | join(' ') ~ " else '' end" if whens else "''") %}
{% endmacro %}

{% macro row_class(source) %}
    {% for column in setting('credibility_class')[:1] %}
        {% do require_column(source, [header_key(column)], ' (named as credibility_class)') %}
        {% do return('coalesce(' ~ input_text(source, column) ~ ", 'unknown')") %}
    {% endfor %}
    {% do return("''") %}
{% endmacro %}

{% macro row_surcharge(source) -%}
    {% call(column) largest_surcharge('0') -%}
        {% if header_key(column) not in source.rules -%}
        {% do require_column(source, [header_key(column)], ' (named in surcharges)') -%}
        {{ without_noise(input_value(source, column, 'number')) }}
        {%- else -%}
        {% set number = derived_number(source.rules, column, source.row) -%}
        {{ 'null' if ageing(source.rules, [column]) else without_noise(number) }}
        {%- endif %}
    {%- endcall %}
{%- endmacro %}

{% macro row_intensive_use(source) %}
    {% set marks = setting('intensive_use') %}
    {% if marks | length < 2 %}{% do return('false') %}{% endif %}
    {% do require_column(source, [header_key(marks[0])], ' (named in intensive_use)') %}
    {% set values = [] %}
    {% for value in marks[1:] %}
        {% do values.extend(
            [text_literal(value)] + [text_literal(value | lower)] * (value | lower in ('true', 'false'))
        ) %}
    {% endfor %}
    {% do return('coalesce(' ~ input_text(source, marks[0]) ~ ' in (' ~ values | join(', ') ~ '), false)') %}
{% endmacro %}
