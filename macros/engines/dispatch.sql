{# Every expression that differs between engines. duckdb.sql and spark.sql each define them all. #}

{% macro text_literal(text) %}{% do return(adapter.dispatch('text_literal', 'ratehouse')(text)) %}{% endmacro %}
{% macro identifier(name) %}{% do return(adapter.dispatch('identifier', 'ratehouse')(name)) %}{% endmacro %}
{% macro collect_structs(fields) -%}
    {% do return(adapter.dispatch('collect_structs', 'ratehouse')(fields)) %}
{%- endmacro %}
{% macro unnest_structs(list) %}{% do return(adapter.dispatch('unnest_structs', 'ratehouse')(list)) %}{% endmacro %}
{% macro text_list(expressions) %}{% do return(adapter.dispatch('text_list', 'ratehouse')(expressions)) %}{% endmacro %}

{# A row for each integer from first to last, both included. Stands alone in a select list. #}
{% macro each_integer(first, last) -%}
    {% do return(adapter.dispatch('each_integer', 'ratehouse')(first, last)) %}
{%- endmacro %}
{% macro days_from(first, last) %}{% do return(adapter.dispatch('days_from', 'ratehouse')(first, last)) %}{% endmacro %}
{% macro add_days(date, days) %}{% do return(adapter.dispatch('add_days', 'ratehouse')(date, days)) %}{% endmacro %}
{% macro matches(text, pattern) -%}
    {% do return(adapter.dispatch('matches', 'ratehouse')(text, text_literal(pattern))) %}
{%- endmacro %}
{% macro replace_all(text, pattern, by) -%}
    {% do return(adapter.dispatch('replace_all', 'ratehouse')(text, text_literal(pattern), text_literal(by))) %}
{%- endmacro %}

{# Bytes as UTF-8 text, or in hexadecimal if they are not text. #}
{% macro decoded(bytes) %}{% do return(adapter.dispatch('decoded', 'ratehouse')(bytes)) %}{% endmacro %}

{# An instant is a timestamp with a zone. Its date is taken in `time_zone`, never in the machine's. #}
{% macro is_instant(type) %}{% do return(adapter.dispatch('is_instant', 'ratehouse')(type)) %}{% endmacro %}
{% macro instant(text) %}{% do return(adapter.dispatch('instant', 'ratehouse')(text)) %}{% endmacro %}
{% macro local_date(instant) -%}
    {% do return(adapter.dispatch('local_date', 'ratehouse')(instant, text_literal(setting('time_zone') or 'UTC'))) %}
{%- endmacro %}

{# Orders by several expressions, as the second argument of max_by. #}
{% macro ranking(expressions) %}{% do return(adapter.dispatch('ranking', 'ratehouse')(expressions)) %}{% endmacro %}

{# Fast, and different on each engine: never lets a result depend on it. #}
{% macro quick_hash(expressions) -%}
    {% do return(adapter.dispatch('quick_hash', 'ratehouse')(expressions)) %}
{%- endmacro %}

{# 0 to 2^28 - 1, the same on each engine. #}
{% macro stable_hash(text) %}{% do return(adapter.dispatch('stable_hash', 'ratehouse')(text)) %}{% endmacro %}
{% macro named_fields(expressions) -%}
    {% do return(adapter.dispatch('named_fields', 'ratehouse')(expressions)) %}
{%- endmacro %}
{% macro json_text(fields) %}{% do return(adapter.dispatch('json_text', 'ratehouse')(fields)) %}{% endmacro %}

{# An aggregate: the distinct texts, in order, with commas between them. #}
{% macro joined_texts(text) %}{% do return(adapter.dispatch('joined_texts', 'ratehouse')(text)) %}{% endmacro %}

{# A seed as a subquery, with the `row_number` that each row had in its file. #}
{% macro in_given_order(seed) %}{% do return(adapter.dispatch('in_given_order', 'ratehouse')(seed)) %}{% endmacro %}

{# A staged file was written by the command line, and needs no looking into. #}
{% macro file_query(path, is_staged=false) -%}
    {% do return(adapter.dispatch('file_query', 'ratehouse')(path, is_staged)) %}
{%- endmacro %}

{# Post-hooks that keep SQL macros in the warehouse, where the engine has them. #}
{% macro store_quote_macro() %}{% do return(adapter.dispatch('store_quote_macro', 'ratehouse')()) %}{% endmacro %}
{% macro store_impact_macro() %}{% do return(adapter.dispatch('store_impact_macro', 'ratehouse')()) %}{% endmacro %}

{# The materialization of what is cheap to derive and seldom read. Such a model reads others through `stored`. #}
{% macro derived() %}{% do return(adapter.dispatch('derived', 'ratehouse')()) %}{% endmacro %}

{# After `as` in a large CTE that is read twice: computing it again is cheaper than holding it. #}
{% macro inlined() %}{% do return(adapter.dispatch('inlined', 'ratehouse')()) %}{% endmacro %}

{# After `as` in a CTE that is small, and costly to compute. #}
{% macro computed_once() %}{% do return(adapter.dispatch('computed_once', 'ratehouse')()) %}{% endmacro %}
