{# The package has macros and a test of these names too. #}
{% macro ratio(one) %}theirs{% endmacro %}
{% macro setting(name) %}theirs{% endmacro %}
{% test unique_key(model, theirs) %}select 1{% endtest %}
