{# What happened is a code and its figures, as JSON. The sentences are in ratehouse_udfs/notes/catalogue. #}

{# Each figure is SQL. #}
{% macro note(code) -%}
    {{ json_text(named_fields(dict(code=text_literal(code), **kwargs))) }}
{%- endmacro %}

{# The note of the first code whose condition holds, or NULL. #}
{% macro first_note(conditions) -%}
    case
        {% for code, condition in conditions.items() %}when {{ condition }} then {{ note(code, **kwargs) }} {% endfor %}
    end
{%- endmacro %}

{% macro note_if(condition, code) %}{{ first_note({code: condition}, **kwargs) }}{% endmacro %}

{# A note whose figures are known before the SQL runs. #}
{% macro fixed_note(code) -%}
    {{ text_literal(tojson(dict(code=code, **kwargs))) }}
{%- endmacro %}

{# What is wrong with a column of a row. `value` is SQL for what the row has there. #}
{% macro fault(code, column, value=none) -%}
    {% if value is none %}{% do return(fixed_note(code, column=column, **kwargs)) %}{% endif -%}
    {% set figures = {'column': text_literal(column), 'value': value} -%}
    {% for name, text in kwargs.items() %}{% do figures.update({name: text_literal(text)}) %}{% endfor -%}
    {{ note(code, **figures) }}
{%- endmacro %}

{# An aggregate, for the style `some`: "y", or "3 things (such as y)". #}
{% macro some(example) -%}
    {{ named_fields({'count': 'count(*)', 'example': 'min(' ~ example ~ ')'}) }}
{%- endmacro %}

{# Such as "poisson for glass", or with a `kind`, "the hofmann law for glass". #}
{% macro fit_name(name, kind) -%}
    {{ note('named_fit' if kind else 'fit', name=name, kind=text_literal(kind or ''), coverage='coverage') }}
{%- endmacro %}

{# A note's `message`, `code`, `cause`, `kind`, `topic`, `subject`, `rank` or `is_aside`. #}
{% macro said(note, field='message') %}ratehouse_note({{ note }}).{{ field }}{% endmacro %}

{# The columns `note` and `note_code`, from the first of these that has one: a model's note, or a fit's two columns. #}
{% macro note_columns(note, fit=none) -%}
    coalesce({{ said(note) }}, {{ fit ~ '.note' if fit else 'null' }}) as note,
    coalesce({{ said(note, 'code') }}, {{ fit ~ '.note_code' if fit else 'null' }}) as note_code
{%- endmacro %}

{# A note for each code whose condition holds, on the one row of `relation`. #}
{% macro notes_where(relation, conditions, column='note') -%}
    select {{ column }} from (
        select case codes.position
            {% for code, condition in conditions.items() -%}
            when {{ loop.index }} then case when {{ condition }} then {{ fixed_note(code) }} end
            {% endfor %}
        end as {{ column }}
        from {{ relation }}
        cross join (select {{ each_integer(1, conditions | length) }} as position) as codes
    ) as noted
    where {{ column }} is not null
{%- endmacro %}

{# One more branch of a union, if these models were built: a build may be of some parts alone. #}
{% macro when_built() -%}
    {% set relations, missing = [], [] -%}
    {% for name in varargs -%}
        {% do relations.append(ref('ratehouse', name)) -%}
        {% if not is_loaded(relations[-1]) %}{% do missing.append(name) %}{% endif -%}
    {% endfor -%}
    {% set branch = caller(*relations) -%}
    {% if not missing %}union all{{ branch }}{% endif %}
{%- endmacro %}
