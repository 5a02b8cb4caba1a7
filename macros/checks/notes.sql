{# One branch of build_notes. `message` is SQL; the caller's block is its from clause. #}
{% macro note(kind, topic, message) -%}
    select '{{ kind }}' as kind, '{{ topic }}' as topic, {{ message }} as message {{ caller() }}
{%- endmacro %}

{# "y" or "3 things (such as y)", for a group of rows that share a note. #}
{% macro such_as(things, example) -%}
    case when count(*) = 1 then min({{ example }}) else {{ whole('count(*)') }} || ' {{ things }} (such as ' || min({{ example }}) || ')' end
{%- endmacro %}

{# A book without a coverage column has the one coverage `all`, which would read badly in a sentence. #}
{% macro coverage_name(coverage='coverage') -%}
    case when {{ coverage }} = 'all' then 'the book' else {{ coverage }} end
{%- endmacro %}

{% macro some_coverages() %}{{ such_as('coverages', coverage_name()) }}{% endmacro %}

{# Keeps those branches of the caller's union that read only built models, since a build may be of some parts alone. #}
{% macro of_built_parts() -%}
    {% set unbuilt, kept = [], [] -%}
    {% for each in model.refs if execute and each.package == 'ratehouse' -%}
        {% set relation = ref(each.package, each.name) -%}
        {% if not is_loaded(relation) %}{% do unbuilt.append(relation | string) %}{% endif -%}
    {% endfor -%}
    {% for branch in caller().split('\nunion all\n') if not modules.re.findall('\\S+', branch | replace(')', ' ')) | select('in', unbuilt) | list -%}
        {% do kept.append(branch) -%}
    {% endfor -%}
    {{ kept | join('\nunion all\n') or "select '' as kind, '' as topic, '' as message where false" }}
{%- endmacro %}
