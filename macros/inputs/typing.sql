{# Clean text to typed values. A value that does not fit its type becomes NULL, and `format_error` says why. #}

{% macro as_text(column) -%}
    {% if column.get('is_clean') -%}
        {{ column.sql }}
    {%- elif column.type in ('blob', 'binary') -%}
        nullif(trim({{ decoded(column.sql) }}), '')
    {%- else -%}
        nullif(
            {% if column.type in ('varchar', 'string') -%}
            trim({{ column.sql }}),
            {%- else -%}
            cast({{ column.sql }} as string),
            {%- endif %}
            ''
        )
    {%- endif %}
{%- endmacro %}

{# An id or a name that is stored as a number or as bytes: 42.0000000000 is 42. #}
{% macro as_name(column) -%}
    {% if column.type.startswith('decimal') and not column.type.endswith(',0)') -%}
        {{ replace_all('cast(' ~ column.sql ~ ' as string)', '\\.?0*$', '') }}
    {%- elif column.type in ('double', 'float') -%}
        case
            when {{ column.sql }} = try_cast({{ column.sql }} as bigint)
                then cast(try_cast({{ column.sql }} as bigint) as string)
            when not isnan({{ column.sql }}) then cast({{ column.sql }} as string)
        end
    {%- else -%}
        {{ as_text(column) }}
    {%- endif %}
{%- endmacro %}

{% macro as_code(text) -%}
    {{ replace_all('lower(' ~ text ~ ')', '[\\s_-]+', '_') }}
{%- endmacro %}

{# 00042, 42, 42.0 and a full-width 42 are 42; 000 is 0. #}
{% macro normal_id(text) -%}
    coalesce(
        nullif({{ replace_all('translate(upper(' ~ text ~ "), '０１２３４５６７８９', '0123456789')", '^0+|\\.0+$', '') }}, ''),
        substr({{ text }}, 1, 1)
    )
{%- endmacro %}

{% macro parse_text(text, type) -%}
    {% if type == 'number' -%}
        case when abs(try_cast({{ text }} as double)) < 1e15 then try_cast({{ text }} as double) end
    {%- elif type == 'integer' -%}
        case
            when abs(try_cast({{ text }} as double)) < 1e15 and try_cast({{ text }} as double) % 1 = 0
                then cast(try_cast({{ text }} as double) as bigint)
        end
    {%- elif type == 'date' -%}
        case
            {% if setting('time_zone') -%}
            when {{ matches(text, ':[0-9.]+ ?(Z|[-+][0-9][0-9](:?[0-9][0-9])?)$') }}
                then {{ local_date(instant(text)) }}
            {% endif -%}
            when {{ matches(text, '^[0-9]{4}-[0-9]{2}-[0-9]{2}') }} then try_cast(substr({{ text }}, 1, 10) as date)
            when {{ text }} = 'infinity' then date '9999-12-31'
            when {{ text }} = '-infinity' then date '1600-01-01'
        end
    {%- elif type == 'boolean' -%}
        case
            when lower({{ text }}) in ('{{ var('ratehouse_schema').yes_words | join("', '") }}') then true
            when lower({{ text }}) in ('{{ var('ratehouse_schema').no_words | join("', '") }}') then false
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
    {% set is_name = key.endswith('_id') or key in ('triangle', 'origin', 'development', 'valuation_date') %}
    {% set text = (as_name if is_name else as_text)(source.columns[key]) %}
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
    {% elif type in ('date', 'period') and column.type.startswith(('date', 'timestamp')) %}
        {% set day = local_date(column.sql) if is_instant(column.type) else 'cast(' ~ column.sql ~ ' as date)' %}
        {% do return(day if type == 'date' else 'cast(' ~ day ~ ' as string)') %}
    {% elif type in ('number', 'integer') and is_numeric and name not in source.codes | map(attribute='column_name') %}
        {% do return(parse_text(column.sql, type)) %}
    {% endif %}
    {% do return(parse_text(input_text(source, name), type)) %}
{% endmacro %}

{# The whole input, typed, with `extra` columns, the first format error of each row, and the row as it came. #}
{% macro typed_input(source, extra={}) %}
    {%- set specs = var('ratehouse_schema').inputs[source.name] %}
    {%- set as_it_came = {} %}
    {%- set added = ['intake_error', 'source_row'] + ['row_number'] * source.is_numbered %}
    {%- for key, column in source.columns.items() if key not in added %}
        {%- do as_it_came.update({column.name: column.sql}) %}
    {%- endfor %}
    select
        {% if source.is_numbered -%}
        cast({{ source.columns.row_number.sql }} as bigint)
        {%- else -%}
        {#- A table has no order, so its rows are numbered by their content. -#}
        cast(
            row_number() over (
                order by {{ as_it_came.values() | join(' nulls first, ') or '1 + 1' }} nulls first
            ) as bigint
        )
        {%- endif %} as row_number,
        {% for name, spec in specs.items() if name not in extra -%}
        {{ input_value(source, name, spec.type) }} as {{ name }},
        {% endfor -%}
        {% for name, expression in extra.items() -%}
        {{ expression }} as {{ name }},
        {% endfor -%}
        case
            when {{ input_text(source, 'intake_error') }} is not null
                then {{ note('unread_cell', value=input_text(source, 'intake_error')) }}
            {% for name, spec in specs.items()
                if name in source.columns and name not in extra and spec.type not in ('text', 'code', 'period') -%}
            when {{ source.columns[name].sql }} is not null and {{ input_value(source, name, spec.type) }} is null
                and {{ input_text(source, name) }} is not null
                then {{ fault('wrong_type', name, input_text(source, name), type=spec.type) }}
            {% endfor -%}
        end as format_error,
        {{ input_text(source, 'source_row') }} as source_row,
        {{ named_fields(as_it_came or {'nothing': '1'}) }} as source_cells
    from ({{ source.query or 'select 1 as nothing where false' }}) as received
{% endmacro %}

{# The date columns whose type is an instant, and so whose dates depend on `time_zone`. #}
{% macro instant_columns(source) %}
    {% set names = [] %}
    {% for name, spec in var('ratehouse_schema').inputs[source.name].items()
        if spec.type in ('date', 'period') and name in source.columns %}
        {% if is_instant(source.columns[name].type) %}{% do names.append(name) %}{% endif %}
    {% endfor %}
    {% do return(names) %}
{% endmacro %}
