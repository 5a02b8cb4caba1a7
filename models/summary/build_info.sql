{%- set facts = [
    ('ratehouse', 'version', var('ratehouse_schema').version),
    ('ratehouse', 'format_version', var('ratehouse_schema').format_version)
] %}
{%- for name, spec in var('ratehouse_schema').settings.items()
    if not spec.get('reading') and name not in ('valuation_date', 'tariff_year')
    and (spec.get('monitoring') or not is_monitoring()) %}
    {%- set value = setting(name) %}
    {%- do facts.append(('setting', name, tojson(value) if value is sequence and value is not string else value)) %}
{%- endfor %}
{%- for fact in var('build_facts', []) %}{% do facts.append(fact) %}{% endfor %}

select facts.kind, facts.name, facts.value
from (
    values
    {% for kind, name, value in facts -%}
    ('{{ kind }}', {{ text_literal(name) }}, {{ typed_literal(value, 'text') }}){{ ',' if not loop.last }}
    {% endfor %}
) as facts (kind, name, value)
{% for name in ['valuation_date'] + ([] if is_monitoring() else ['tariff_year']) -%}
union all
select 'setting' as kind, '{{ name }}' as name, cast({{ name }} as string) as value from {{ ref('ratehouse', 'book') }}
{% endfor %}
