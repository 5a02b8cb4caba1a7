{% macro duckdb__text_literal(text) %}'{{ text | replace("'", "''") }}'{% endmacro %}

{% macro duckdb__identifier(name) %}"{{ name | replace('"', '""') }}"{% endmacro %}

{% macro duckdb__collect_structs(fields) -%}
    list({ {% for field in fields %}'{{ field }}': {{ field }}{{ ', ' if not loop.last }}{% endfor %} })
{%- endmacro %}

{% macro duckdb__unnest_structs(list) %}unnest({{ list }}, max_depth := 2){% endmacro %}

{% macro duckdb__text_list(expressions) %}cast([{{ expressions | join(', ') }}] as string[]){% endmacro %}

{% macro duckdb__each_integer(first, last) -%}
    unnest(generate_series(cast({{ first }} as bigint), cast({{ last }} as bigint)))
{%- endmacro %}

{% macro duckdb__days_from(first, last) %}({{ last }} - {{ first }}){% endmacro %}

{% macro duckdb__add_days(date, days) %}({{ date }} + cast({{ days }} as int)){% endmacro %}

{% macro duckdb__matches(text, pattern) %}regexp_matches({{ text }}, {{ pattern }}){% endmacro %}

{% macro duckdb__replace_all(text, pattern, by) %}regexp_replace({{ text }}, {{ pattern }}, {{ by }}, 'g'){% endmacro %}

{% macro duckdb__decoded(bytes) %}coalesce(try(decode({{ bytes }})), lower(hex({{ bytes }}))){% endmacro %}

{% macro duckdb__is_instant(type) %}{% do return(type == 'timestamp with time zone') %}{% endmacro %}

{% macro duckdb__instant(text) %}try_cast({{ text }} as timestamptz){% endmacro %}

{% macro duckdb__local_date(instant, zone) %}cast(timezone({{ zone }}, {{ instant }}) as date){% endmacro %}

{% macro duckdb__ranking(expressions) %}row({{ expressions | join(', ') }}){% endmacro %}

{% macro duckdb__quick_hash(expressions) %}hash({{ expressions | join(', ') }}){% endmacro %}

{% macro duckdb__stable_hash(text) %}cast('0x' || substr(md5({{ text }}), 1, 7) as bigint){% endmacro %}

{% macro duckdb__named_fields(expressions) -%}
    {
        {% for name, value in expressions.items() -%}
        {{ text_literal(name) }}: {{ value }}{{ ', ' if not loop.last }}
        {%- endfor %}
    }
{%- endmacro %}

{% macro duckdb__json_text(fields) %}cast(to_json({{ fields }}) as string){% endmacro %}

{% macro duckdb__joined_texts(text) %}array_to_string(list_sort(list_distinct(list({{ text }}))), ', '){% endmacro %}

{% macro duckdb__file_query(path, is_staged) -%}
    {% set instants = '' if is_staged or not path.lower().endswith('.parquet') else parquet_instants(path) -%}
    {% if '*' in path and not is_staged and path.lower().endswith('.parquet') %}
        {% do require_unversioned(path) %}
    {% endif -%}
    {% if path.lower().endswith('.parquet') and '*' not in path -%}
        select file_row_number + 1 as row_number, * exclude (file_row_number){{ instants }}
        from read_parquet({{ text_literal(path) }}, file_row_number = true)
    {%- elif path.lower().endswith('.parquet') -%}
        select *{{ instants }} from read_parquet({{ text_literal(path) }})
    {%- else -%}
        select row_number() over () as row_number, *
        from read_csv(
            {{ text_literal(path) }}, header = true, all_varchar = true, delim = ',', quote = '"', escape = '"',
            skip = 0
        )
    {%- endif %}
{%- endmacro %}

{% macro duckdb__in_given_order(seed) %}(select *, row_number() over () as row_number from {{ seed }}){% endmacro %}

{% macro duckdb__inlined() %}not materialized{% endmacro %}

{% macro duckdb__computed_once() %}materialized{% endmacro %}

{% macro duckdb__derived() %}{% do return('view') %}{% endmacro %}
