{#- Spark would work a view out again for each time that it is read. -#}
{{ config(materialized=derived()) }}
{%- set unrated = checked_columns() %}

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
