{# Clean text to typed values. A value that does not fit its type becomes NULL, and `format_error` says why. #}

{% macro as_text(column) -%}
    nullif({{ 'trim(' ~ column.sql ~ ')' if column.type in ('varchar', 'string') else 'cast(' ~ column.sql ~ ' as string)' }}, '')
{%- endmacro %}

{% macro as_code(text) -%}
    {{ replace_all('lower(' ~ text ~ ')', '[\\s_-]+', '_') }}
{%- endmacro %}

{# 00042, 42 and 42.0 are 42; 000 is 0. #}
{% macro normal_id(text) -%}
    coalesce(nullif({{ replace_all('upper(' ~ text ~ ')', '^0+|\\.0+$', '') }}, ''), substr({{ text }}, 1, 1))
{%- endmacro %}

{% macro parse_text(text, type) -%}
    {% if type == 'number' -%}
        case when abs(try_cast({{ text }} as double)) < 1e15 then try_cast({{ text }} as double) end
    {%- elif type == 'integer' -%}
        case when abs(try_cast({{ text }} as double)) < 1e15 and try_cast({{ text }} as double) % 1 = 0 then cast(try_cast({{ text }} as double) as bigint) end
    {%- elif type == 'date' -%}
        case when {{ text }} like '____-__-__%' then try_cast(substr({{ text }}, 1, 10) as date) end
    {%- elif type == 'boolean' -%}
        case
            when lower({{ text }}) in ('true', 't', 'yes', 'y', 'oui', 'o', 'vrai', '1', '1.0') then true
            when lower({{ text }}) in ('false', 'f', 'no', 'n', 'non', 'faux', '0', '0.0') then false
        end
    {%- elif type == 'code' -%}
        {{ as_code(text) }}
    {%- else -%}
        {{ text }}
    {%- endif %}
{%- endmacro %}

{# A column as text, after `code_mappings`. #}
{% macro input_text(source, name) %}
    {% set key = header_key(name) %}
    {% if key not in source.columns %}{% do return('cast(null as string)') %}{% endif %}
    {% set text = as_text(source.columns[key]) %}
    {% if key.endswith('_id') and setting('normalise_ids') %}
        {% set text = normal_id(text) %}
    {% endif %}
    {% set whens = [] %}
    {% for row in source.codes if header_key(row.column_name) == key %}
        {% do whens.append('when ' ~ text_literal(row.code | lower) ~ ' then ' ~ text_literal(row.value)) %}
    {% endfor %}
    {% do return('case lower(' ~ text ~ ') ' ~ whens | join(' ') ~ ' else ' ~ text ~ ' end' if whens else text) %}
{% endmacro %}

{% macro input_value(source, name, type) %}
    {% set column = source.columns.get(header_key(name)) %}
    {% set is_numeric = column and modules.re.match('double|float|decimal|u?(big|small|tiny|huge)?int', column.type) %}
    {% if not column %}
        {% do return('cast(null as ' ~ sql_type(type) ~ ')') %}
    {% elif type == 'date' and column.type.startswith(('date', 'timestamp')) %}
        {% do return('cast(' ~ column.sql ~ ' as date)') %}
    {% elif type in ('number', 'integer') and is_numeric and name not in source.codes | map(attribute='column_name') %}
        {% do return(parse_text(column.sql, type)) %}
    {% endif %}
    {% do return(parse_text(input_text(source, name), type)) %}
{% endmacro %}

{# The whole input, typed, with `extra` columns, the first format error of each row, and the row as it came. #}
{% macro typed_input(source, extra={}) %}
    {%- set specs = var('ratehouse_schema').inputs[source.name] %}
    {%- set as_it_came = {} %}
    {%- for key, column in source.columns.items() if key not in ('row_number', 'intake_error', 'source_row') %}
        {%- do as_it_came.update({column.name: column.sql}) %}
    {%- endfor %}
    select
        {% if 'row_number' in source.columns -%}
        cast({{ source.columns.row_number.sql }} as bigint)
        {%- else -%}
        {#- A table has no order, so its rows are numbered by their content. -#}
        cast(row_number() over (order by {{ as_it_came.values() | join(' nulls first, ') or '1 + 1' }} nulls first) as bigint)
        {%- endif %} as row_number,
        {% for name, spec in specs.items() -%}
        {{ input_value(source, name, spec.type) }} as {{ name }},
        {% endfor -%}
        {% for name, expression in extra.items() -%}
        {{ expression }} as {{ name }},
        {% endfor -%}
        case
            when {{ input_text(source, 'intake_error') }} is not null then {{ input_text(source, 'intake_error') }}
            {% for name, spec in specs.items() if name in source.columns and spec.type not in ('text', 'code') -%}
            when {{ source.columns[name].sql }} is not null and {{ input_value(source, name, spec.type) }} is null
                and {{ input_text(source, name) }} is not null
                then '{{ name }}: "' || {{ input_text(source, name) }} || '" is not {{ type_in_words(spec.type) }}'
            {% endfor -%}
        end as format_error,
        {{ input_text(source, 'source_row') }} as source_row,
        {{ named_fields(as_it_came or {'nothing': '1'}) }} as source_cells
    from ({{ source.query or 'select 1 as nothing where false' }}) as received
{% endmacro %}

{% macro type_in_words(type) %}
    {% do return({'number': 'a number', 'integer': 'a whole number', 'date': 'a date', 'boolean': 'yes or no'}.get(type, 'text')) %}
{% endmacro %}

{# The month number at which an origin starts: 2023, 2023H2, 2023Q2, 2023-04, 202304 or 2023-04-01. #}
{% macro origin_month(text) -%}
    {% set year = 'try_cast(substr(' ~ text ~ ', 1, 4) as bigint) * 12' -%}
    {% set last_digit = 'try_cast(right(' ~ text ~ ', 1) as bigint)' -%}
    case {{ origin_grain(text) }}
        when 'year' then {{ year }}
        when 'half' then {{ year }} + 6 * ({{ last_digit }} - 1)
        when 'quarter' then {{ year }} + 3 * ({{ last_digit }} - 1)
        when 'month' then {{ year }} + try_cast(right({{ text }}, 2) as bigint) - 1
        when 'date' then {{ year }} + try_cast(substr({{ text }}, 6, 2) as bigint) - 1
    end
{%- endmacro %}

{% macro origin_grain(text) -%}
    case
        when {{ matches(text, '^[12][0-9]{3}(\\.0+)?$') }} then 'year'
        when {{ matches(text, '^[12][0-9]{3}[ -]?[HhSs][12]$') }} then 'half'
        when {{ matches(text, '^[12][0-9]{3}[ -]?[QqTt][1-4]$') }} then 'quarter'
        when {{ matches(text, '^[12][0-9]{3}[-Mm/]?(0[1-9]|1[0-2])$') }} then 'month'
        when {{ matches(text, '^[12][0-9]{3}-(0[1-9]|1[0-2])-01') }} then 'date'
    end
{%- endmacro %}
