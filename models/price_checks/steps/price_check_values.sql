{#- Spark would work a view out again for each time that it is read. -#}
{{ config(materialized=derived()) }}
{%- set unrated = checked_columns() %}
{%- set factors = tariff_factors() %}

with profiles as (
    select
        {% for number in unrated %}policies.unrated_{{ number }}, {% endfor %}
        risks.coverage, risks.year, risks.cell_id, {{ checked_sums() }}
    from {{ ref('ratehouse', 'checked_risks') }} as risks
    {% if unrated -%}
    left join (
        select {% for number in unrated %}unrated_{{ number }}, {% endfor %}row_number
        from {{ ref('ratehouse', 'input_policies') }}
    ) as policies
        on risks.row_number = policies.row_number
    {% endif -%}
    group by all
),

cells as (
    select {{ listed(level_columns(), 'levels') }}profiles.*
    from profiles
    inner join {{ ref('ratehouse', 'cells') }} as levels on {{ same('profiles', 'levels', ['coverage', 'cell_id']) }}
)

{% set cuts = [] if 'year' in factors else [('year', 'year', 'cast(cells.year as string)')] -%}
{% for factor in factors %}{% do cuts.append(('factor', factor, 'cells.level_' ~ loop.index)) %}{% endfor -%}
{% for number, name in unrated.items() %}
    {% do cuts.append(('unrated', name, "coalesce(cells.unrated_" ~ number ~ ", 'unknown')")) %}
{% endfor -%}

select
    cuts.kind,
    cuts.factor,
    case cuts.number {% for _, _, value in cuts %}when {{ loop.index }} then {{ value }} {% endfor %}end as value,
    cells.coverage,
    cells.year,
    {{ checked_sums() }}
from cells
cross join (
    values
    {% for kind, name, _ in cuts %}
    ({{ loop.index }}, '{{ kind }}', {{ text_literal(name) }}){{ ',' if not loop.last }}
    {% endfor %}
) as cuts (number, kind, factor)
group by all
