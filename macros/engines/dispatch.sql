{# Every expression that differs between engines. duckdb.sql and spark.sql each define them all. #}

{% macro on_engine(name) %}{% do return(adapter.dispatch(name, 'ratehouse')(*varargs)) %}{% endmacro %}

{% macro text_literal(text) %}{% do return(on_engine('text_literal', text)) %}{% endmacro %}
{% macro identifier(name) %}{% do return(on_engine('identifier', name)) %}{% endmacro %}
{% macro collect_structs(fields) %}{% do return(on_engine('collect_structs', fields)) %}{% endmacro %}
{% macro unnest_structs(list) %}{% do return(on_engine('unnest_structs', list)) %}{% endmacro %}
{% macro text_list(expressions) %}{% do return(on_engine('text_list', expressions)) %}{% endmacro %}

{# A row for each integer from first to last, both included. Stands alone in a select list. #}
{% macro each_integer(first, last) %}{% do return(on_engine('each_integer', first, last)) %}{% endmacro %}
{% macro days_from(first, last) %}{% do return(on_engine('days_from', first, last)) %}{% endmacro %}
{% macro add_days(date, days) %}{% do return(on_engine('add_days', date, days)) %}{% endmacro %}
{% macro matches(text, pattern) %}{% do return(on_engine('matches', text, text_literal(pattern))) %}{% endmacro %}
{% macro replace_all(text, pattern, by) %}{% do return(on_engine('replace_all', text, text_literal(pattern), text_literal(by))) %}{% endmacro %}

{# Orders by several expressions, as the second argument of max_by. #}
{% macro ranking(expressions) %}{% do return(on_engine('ranking', expressions)) %}{% endmacro %}

{# Fast, and different on each engine: never lets a result depend on it. #}
{% macro quick_hash(expressions) %}{% do return(on_engine('quick_hash', expressions)) %}{% endmacro %}

{# 0 to 2^28 - 1, the same on each engine. #}
{% macro stable_hash(text) %}{% do return(on_engine('stable_hash', text)) %}{% endmacro %}
{% macro json_object(expressions) %}{% do return(on_engine('json_object', expressions)) %}{% endmacro %}
{% macro file_query(path) %}{% do return(on_engine('file_query', path)) %}{% endmacro %}
