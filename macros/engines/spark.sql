{# A dollar is escaped because Spark substitutes ${...} in SQL text, even inside quotes. #}
{% macro spark__text_literal(text) -%}
    '{{ text | replace('\\', '\\\\') | replace("'", "\\'") | replace('$', '\\u0024') }}'
{%- endmacro %}

{% macro spark__identifier(name) %}`{{ name | replace('`', '``') }}`{% endmacro %}

{% macro spark__collect_structs(fields) %}collect_list(struct({{ fields | join(', ') }})){% endmacro %}

{% macro spark__unnest_structs(list) %}inline({{ list }}){% endmacro %}

{% macro spark__text_list(expressions) %}cast(array({{ expressions | join(', ') }}) as array<string>){% endmacro %}

{% macro spark__each_integer(first, last) -%}
    explode(
        case when {{ first }} <= {{ last }} then sequence(cast({{ first }} as bigint), cast({{ last }} as bigint)) end
    )
{%- endmacro %}

{% macro spark__days_from(first, last) %}datediff({{ last }}, {{ first }}){% endmacro %}

{% macro spark__add_days(date, days) %}date_add({{ date }}, cast({{ days }} as int)){% endmacro %}

{% macro spark__matches(text, pattern) %}({{ text }} rlike {{ pattern }}){% endmacro %}

{% macro spark__replace_all(text, pattern, by) %}regexp_replace({{ text }}, {{ pattern }}, {{ by }}){% endmacro %}

{% macro spark__decoded(bytes) -%}
    coalesce(try_validate_utf8(cast({{ bytes }} as string)), lower(hex({{ bytes }})))
{%- endmacro %}

{% macro spark__is_instant(type) -%}
    {% do return(type.startswith('timestamp') and not type.startswith('timestamp_ntz')) %}
{%- endmacro %}

{% macro spark__instant(text) %}try_cast({{ text }} as timestamp){% endmacro %}

{% macro spark__local_date(instant, zone) -%}
    cast(convert_timezone({{ zone }}, cast({{ instant }} as timestamp_ntz)) as date)
{%- endmacro %}

{% macro spark__ranking(expressions) %}struct({{ expressions | join(', ') }}){% endmacro %}

{% macro spark__quick_hash(expressions) %}xxhash64({{ expressions | join(', ') }}){% endmacro %}

{% macro spark__stable_hash(text) %}cast(conv(substr(md5({{ text }}), 1, 7), 16, 10) as bigint){% endmacro %}

{% macro spark__named_fields(expressions) -%}
    named_struct(
        {% for name, value in expressions.items() %}
        {{ text_literal(name) }}, {{ value }}{{ ', ' if not loop.last }}
        {% endfor %}
    )
{%- endmacro %}

{% macro spark__json_text(fields) %}to_json({{ fields }}, map('ignoreNullFields', 'false')){% endmacro %}

{% macro spark__joined_texts(text) %}array_join(array_sort(collect_set({{ text }})), ', '){% endmacro %}

{% macro spark__file_query(path, is_staged) %}
    {% if modules.re.search('(?i)\\.(csv|tsv|txt|gz|xlsx)$', path) %}
        {% do refuse(
            path ~ ': on Spark, dbt reads tables and Parquet. Load other files with `ratehouse build --engine spark`.'
        ) %}
    {% endif %}
    {% do return('select * from parquet.' ~ identifier(path)) %}
{% endmacro %}

{% macro spark__store_quote_macro() %}{% endmacro %}

{% macro spark__store_impact_macro() %}{% endmacro %}

{% macro spark__in_given_order(seed) -%}
    (
        select *, row_number() over (order by seed_file, seed_row) as row_number
        from (select *, input_file_name() as seed_file, monotonically_increasing_id() as seed_row from {{ seed }})
    )
{%- endmacro %}

{% macro spark__inlined() %}{% endmacro %}

{% macro spark__computed_once() %}{% endmacro %}

{% macro spark__derived() %}{% do return('table') %}{% endmacro %}
