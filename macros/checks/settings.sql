{# A setting's value. None when unset and without a default. #}
{% macro setting(name) %}
    {% set spec = var('ratehouse_schema').settings[name] %}
    {% set value = var(name, none) %}
    {% if value is none %}
        {% set value = spec.demo if 'demo' in spec and is_demo() else spec.get('default') %}
    {% endif %}
    {% do return(parsed_setting(name, value)) %}
{% endmacro %}

{# A setting as a typed SQL value. #}
{% macro setting_sql(name) %}
    {% set type = var('ratehouse_schema').settings[name].type %}
    {% do return(typed_literal(setting(name), type)) %}
{% endmacro %}

{# Several settings, as the options of a UDF. #}
{% macro settings() %}
    {% set values = {} %}
    {% for name in varargs %}{% do values.update({name: setting(name)}) %}{% endfor %}
    {% do values.update(kwargs) %}
    {% do return(values) %}
{% endmacro %}

{# With no input named, the project builds the simulated book. #}
{% macro is_demo() %}
    {% do return(
        not (var('policies', none) or var('claims', none) or var('movements', none) or var('triangles', none))
    ) %}
{% endmacro %}
