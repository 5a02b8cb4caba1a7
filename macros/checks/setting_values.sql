{# The one parser of settings. The command line and the Python interface call it too. #}
{% macro parsed_setting(name, value) %}
    {% set spec = var('ratehouse_schema').settings[name] %}
    {% if value is none %}{% do return([] if spec.type in ('list', 'numbers') else none) %}{% endif %}
    {% set text = value | string | trim %}
    {% if spec.type in ('list', 'numbers') %}
        {% set parsed = parsed_items(value if value is iterable and value is not string else text.split(','), spec) %}
    {% elif spec.type in ('number', 'integer') %}
        {% set parsed = parsed_number(text, spec) %}
    {% elif spec.type == 'date' %}
        {% set parsed = parsed_date(text) %}
    {% elif spec.type == 'boolean' %}
        {% set parsed = yes_or_no(text) %}
    {% elif spec.type == 'choice' %}
        {% set word = {true: 'yes', false: 'no'}.get(yes_or_no(text), text | lower) %}
        {% set parsed = word if word in spec.choices else none %}
    {% else %}
        {% set parsed = text %}
    {% endif %}
    {% if parsed is none %}
        {% do refuse('setting ' ~ name ~ ': "' ~ value ~ '" is not ' ~ setting_expectation(spec) ~ '.') %}
    {% endif %}
    {% do return(parsed) %}
{% endmacro %}

{# Each of these gives none for a value that does not fit. A name counts once, but a number may be repeated. #}
{% macro parsed_items(given, spec) %}
    {% set items = given | map('string') | map('trim') | reject('equalto', '') | list %}
    {% if spec.type == 'list' %}{% do return(items | unique(case_sensitive=true) | list) %}{% endif %}
    {% set numbers = [] %}
    {% for item in items %}{% do numbers.append(parsed_number(item, {'type': 'number', 'min': 0})) %}{% endfor %}
    {% do return(none if none in numbers else numbers) %}
{% endmacro %}

{% macro parsed_number(text, spec) %}
    {% set written = text.removesuffix('%') | float(none) %}
    {% set number = written / 100 if written is not none and text.endswith('%') else written %}
    {% if number is none or not spec.get('min', -1e300) <= number <= spec.get('max', 1e300) %}
        {% do return(none) %}
    {% endif %}
    {% do return(number if spec.type == 'number' else none if number % 1 else number | int) %}
{% endmacro %}

{% macro parsed_date(text) %}
    {% set found = modules.re.fullmatch('([0-9]{4})-?([0-9]{2})-?([0-9]{2})', text) %}
    {% if not found %}{% do return(none) %}{% endif %}
    {% set year, month, day = found.groups() | map('int') %}
    {% if not (1901 <= year <= 2199 and 1 <= month <= 12) %}{% do return(none) %}{% endif %}
    {% set date = modules.datetime.date(year, month, 1) + modules.datetime.timedelta(day - 1) %}
    {% do return(date.isoformat() if date.month == month else none) %}
{% endmacro %}

{% macro yes_or_no(value) %}
    {% set word, schema = value | string | lower, var('ratehouse_schema') %}
    {% do return(true if word in schema.yes_words else false if word in schema.no_words else none) %}
{% endmacro %}

{% macro setting_expectation(spec) %}
    {% if 'choices' in spec %}{% do return('one of ' ~ spec.choices | join(', ')) %}{% endif %}
    {% set kinds = {
        'integer': 'a whole number', 'numbers': 'a list of numbers', 'date': 'a date such as 2024-12-31',
        'boolean': 'true or false'
    } %}
    {% do return(
        kinds.get(spec.type, 'a number') ~ (' from ' ~ spec.min if 'min' in spec else '')
        ~ (' up to ' ~ spec.max if 'max' in spec else '')
    ) %}
{% endmacro %}
