{# A setting's value, checked against its entry in dbt_project.yml. None when unset and without a default. #}
{% macro setting(name) %}
    {% set spec = var('ratehouse_schema').settings[name] %}
    {% set value = var(name, none) %}
    {% if value is none %}
        {% set value = spec.demo if 'demo' in spec and is_demo() else spec.get('default') %}
    {% endif %}
    {% if spec.type in ('list', 'numbers') %}
        {% set items = [] %}
        {% for item in (value.split(',') if value is string else [value] if value is number else value or []) %}
            {% do items.append(checked_number(name, item, {'min': 0}) if spec.type == 'numbers' else item | string | trim) %}
        {% endfor %}
        {% do return(items | reject('equalto', '') | unique(case_sensitive=true) | list) %}
    {% elif value is none %}
        {% do return(none) %}
    {% elif spec.type in ('number', 'integer') %}
        {% do return(checked_number(name, value, spec)) %}
    {% elif spec.type == 'boolean' and yes_or_no(value) is not none %}
        {% do return(yes_or_no(value)) %}
    {% elif 'yes' in spec.get('choices', []) and yes_or_no(value) is not none %}
        {% do return('yes' if yes_or_no(value) else 'no') %}
    {% elif spec.type == 'text' %}
        {% do return(value | string) %}
    {% elif spec.type == 'date' and modules.re.fullmatch('\\d{4}-\\d\\d-\\d\\d', value | string) %}
        {% do return(value | string) %}
    {% elif spec.type == 'choice' and value in spec.choices %}
        {% do return(value) %}
    {% endif %}
    {% do refuse('setting ' ~ name ~ ': "' ~ value ~ '" is not ' ~ (spec.choices | join(' or ') if 'choices' in spec else 'a ' ~ spec.type)) %}
{% endmacro %}

{% macro yes_or_no(value) %}
    {% set word, schema = value | string | lower, var('ratehouse_schema') %}
    {% do return(true if word in schema.yes_words else false if word in schema.no_words else none) %}
{% endmacro %}

{% macro checked_number(name, value, spec) %}
    {% set number = value | float(none) %}
    {% if number is none or not (spec.get('min', -1e300) <= number <= spec.get('max', 1e300)) %}
        {% do refuse('setting ' ~ name ~ ': "' ~ value ~ '" is not a number in its range') %}
    {% endif %}
    {% do return(number | int if spec.get('type') == 'integer' else number) %}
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
    {% do return(not (var('policies', none) or var('claims', none) or var('movements', none) or var('triangles', none))) %}
{% endmacro %}
