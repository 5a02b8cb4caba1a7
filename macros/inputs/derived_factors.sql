{#
    Factors that are worked out from other columns, by one rule in the build and in quotes. A date travels as the
    number yyyymmdd, and a year as its 1 January.
#}

{# By the key of its name, each derived factor and each factor that is an age. #}
{% macro derivations() %}
    {% set rules = derivations_of(assumption_rows('derived_factors')) %}
    {% for row in assumption_rows('factor_rules') if row.is_age == 'true' %}
        {% do rules.setdefault(header_key(row.factor), {'name': row.factor, 'inputs': []}).update({'is_age': true}) %}
    {% endfor %}
    {% do return(rules) %}
{% endmacro %}

{# From the rows of derived_factors. `inputs` are the columns that a rule reads, and `number` is any constant. #}
{% macro derivations_of(rows) %}
    {% set rules = {} %}
    {% set functions = var('ratehouse_schema').assumptions.derived_factors.columns.function.choices %}
    {% for row in rows if row.factor and row.function and row.column_name %}
        {% set row = dict(row, function=header_key(row.function)) %}
        {% set given, where = (row.argument or '') | string, 'derived_factors, factor "' ~ row.factor ~ '", ' %}
        {% set number = given | float if modules.re.fullmatch('-?[0-9]{1,15}(\\.[0-9]+)?', given) else none %}
        {% if row.function not in functions %}
            {% do refuse(where ~ 'function: "' ~ row.function ~ '" is not ' ~ functions | join(' or ')) %}
        {% elif row.function == 'prefix' and not (number and number % 1 == 0 and 0 < number < 1000) %}
            {% do refuse(where ~ 'argument: must be the number of characters to keep') %}
        {% elif row.function == 'years_since' and number is not none %}
            {% do refuse(where ~ 'argument: must be empty, or a column of dates') %}
        {% elif row.function != 'years_since' and not given %}
            {% do refuse(where ~ 'argument: ' ~ row.function ~ ' needs a second column, or a number') %}
        {% endif %}
        {% do rules.update({header_key(row.factor): {
            'name': row.factor, 'function': row.function, 'number': number,
            'inputs': [row.column_name] + ([given] if given and number is none else []),
        }}) %}
    {% endfor %}
    {% do return(rules) %}
{% endmacro %}

{#
    These names and all that they are made of, by key. Each has the `kind` that it is read as, its `rule` if it has
    one, and the factors that it `feeds`.
#}
{% macro derivation_columns(rules, names, kind='text', feeds=[]) %}
    {% set found = {} %}
    {% for name in names %}
        {% set key = header_key(name) %}
        {% set rule = rules[key] if key in rules and rules[key].inputs else none %}
        {% if key in feeds | map('lower') or name in feeds or feeds | length > rules | length %}
            {% do refuse(
                'derived_factors, factor "' ~ name ~ '": is made from itself. Give the result another name.'
            ) %}
        {% endif %}
        {% do found.update({key: {'name': name, 'kind': kind, 'rule': rule, 'feeds': feeds}}) %}
        {% set read_as = input_kind(rule, kind) if rule else none %}
        {% set inputs = derivation_columns(rules, rule.inputs, read_as, feeds + [name]) if rule else {} %}
        {% for own, column in inputs.items() %}
            {% do found.setdefault(own, column) %}
        {% endfor %}
    {% endfor %}
    {% do return(found) %}
{% endmacro %}

{# How a rule reads its columns, when its own result is read as `kind`. #}
{% macro input_kind(rule, kind) %}
    {% set keeps_dates = kind == 'date' and rule.function in ('least', 'greatest') %}
    {% do return('date' if keeps_dates else {'years_since': 'date', 'prefix': 'text'}.get(rule.function, 'number')) %}
{% endmacro %}

{# Those of the names that change from one year to the next. #}
{% macro ageing(rules, names) %}
    {% set found = [] %}
    {% for name in names %}
        {% for key in derivation_columns(rules, [name]) if key in rules and name not in found %}
            {% set is_count = rules[key].get('function') == 'years_since' and rules[key].inputs | length == 1 %}
            {% do found.extend([name] if is_count or rules[key].get('is_age') else []) %}
        {% endfor %}
    {% endfor %}
    {% do return(found) %}
{% endmacro %}

{# The factors, and then the other columns that a surcharge depends on. #}
{% macro priced_columns() %}
    {% set others = assumption_rows('surcharges') | map(attribute='column_name') | sort(case_sensitive=true) %}
    {% do return((tariff_factors() + others) | unique(case_sensitive=true) | list) %}
{% endmacro %}

{% macro day_number(date) -%}
    cast(replace(cast({{ date }} as string), '-', '') as double)
{%- endmacro %}

{% macro read_number(text, kind) -%}
    {% if kind == 'date' -%}
    case
        when {{ matches(text, '^[12][0-9]{3}(\\.0+)?$') }} then cast({{ text }} as double) * 10000 + 101
        else {{ day_number(parse_text(text, 'date')) }}
    end
    {%- else -%}
    {{ parse_text(text, 'number') }}
    {%- endif %}
{%- endmacro %}

{#
    `row` has `texts`, which is SQL for the columns at hand by key, and the `day` of the ages. If it has `years`,
    an age that is given was true that many years before.
#}
{% macro derived_number(rules, name, row, kind='number') %}
    {% set key, choices = header_key(name), [] %}
    {% set rule = rules.get(key, {}) %}
    {% set inputs = [] %}
    {% for each in rule.get('inputs', []) if rule.function != 'prefix' %}
        {% do inputs.append(derived_number(rules, each, row, input_kind(rule, kind))) %}
    {% endfor %}
    {% set first, second = (inputs + [none])[0], inputs[1] if inputs[1:] else exact(rule.get('number') or 0) %}
    {% if key in row.texts %}
        {% set is_age = rule.get('is_age') or (
            rule.get('function') in ('years_since', 'least', 'greatest') and ageing(rules, [name])
        ) %}
        {% do choices.append(grown(read_number(row.texts[key], kind), row.get('years') if is_age else none)) %}
    {% endif %}
    {% if rule.get('inputs') %}
        {% set result %}
            {%- if rule.function == 'years_since' -%}
            {#- A car is often registered in the days after its cover starts, and that is an age of 0. -#}
            {%- set years = 'floor((' ~ (second if inputs[1:] else day_number(row.day)) ~ ' - ' ~ first ~ ') / 1e4)' -%}
            case when {{ years }} < 0 then 0 else {{ years }} end
            {%- elif rule.function == 'prefix' -%}
            {{ parse_text(derived_text(rules, name, row), 'number') }}
            {%- elif rule.function == 'ratio' -%}
            ({{ ratio(first, second) }})
            {%- elif rule.function == 'difference' -%}
            ({{ first }} - {{ second }})
            {%- else -%}
            {{ rule.function }}({{ first }}, {{ second }})
            {%- endif -%}
        {% endset %}
        {% set ages_itself = ageing(dict(rules, **{key: dict(rule, is_age=false)}), [name]) %}
        {% do choices.append(grown(result, row.get('years') if rule.get('is_age') and not ages_itself else none)) %}
    {% endif %}
    {% set only = (choices + ['cast(null as double)'])[0] %}
    {% do return('coalesce(' ~ choices | join(', ') ~ ')' if choices[1:] else only) %}
{% endmacro %}

{# Codes for "missing", such as -1 and 999, stay as they are. #}
{% macro grown(number, years) -%}
    {% if years -%}
    ({{ number }} + case when {{ number }} between 0 and 97 then {{ years }} else 0 end)
    {%- else -%}
    {{ number }}
    {%- endif %}
{%- endmacro %}

{# As a factor's value. One that is given keeps its spelling, unless it has grown. #}
{% macro derived_text(rules, name, row) -%}
    {% set rule, given = rules.get(header_key(name), {}), row.texts.get(header_key(name), 'cast(null as string)') -%}
    {% if not rule -%}
    {{ given }}
    {%- elif rule.get('function') == 'prefix' -%}
    {% set code = 'nullif(' ~ derived_text(rules, rule.inputs[0], row) ~ ", 'unknown')" -%}
    coalesce(nullif({{ given }}, 'unknown'), substr({{ code }}, 1, {{ rule.number | int }}), {{ given }})
    {%- else -%}
    {% set number = 'round(cast(' ~ derived_number(rules, name, row) ~ ' as double), 9)' -%}
    coalesce(
        case when {{ row.get('years', 0) }} = 0 or {{ parse_text(given, 'number') }} is null
            then nullif({{ given }}, 'unknown') end,
        case when {{ number }} % 1 = 0 then cast(try_cast({{ number }} as bigint) as string)
            else cast({{ number }} as string) end,
        {{ given }}
    )
    {%- endif %}
{%- endmacro %}

{#
    What can be wrong with the columns that these names are made of: a `code`, a `column`, its `value`, and `when`.
    No date may lie after `latest`.
#}
{% macro derivation_faults(rules, names, row, latest) %}
    {% set columns, unread, impossible = derivation_columns(rules, names), [], [] %}
    {% for key, column in columns.items() %}
        {% if column.kind != 'text' and key in row.texts and not column.rule %}
            {% set text = 'nullif(' ~ row.texts[key] ~ ", 'unknown')" %}
            {% do unread.append({
                'code': 'wrong_type', 'column': column.name, 'value': text, 'type': column.kind, 'factor': '',
                'when': text ~ ' is not null and ' ~ read_number(text, column.kind) ~ ' is null',
            }) %}
        {% elif column.rule and column.rule.function == 'years_since' %}
            {% set inputs = column.rule.inputs %}
            {% set start = derived_number(rules, inputs[0], row, 'date') %}
            {% set end = derived_number(rules, inputs[1], row, 'date') if inputs[1:] else day_number(latest) %}
            {% for code, test in {'negative_age': '< 0', 'great_age': '>= 1210000'}.items() %}
                {% do impossible.append({
                    'code': code, 'column': inputs[0], 'factor': column.name, 'type': '',
                    'when': end ~ ' - ' ~ start ~ ' ' ~ test,
                    'value': row.texts.get(header_key(inputs[0]), 'cast(cast(' ~ start ~ ' as bigint) as string)'),
                }) %}
            {% endfor %}
        {% endif %}
    {% endfor %}
    {% do return(unread + impossible) %}
{% endmacro %}
