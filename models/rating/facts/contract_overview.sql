{{ config(materialized=derived(), tags='derived') }}
{%- set periods = coverage_year_columns(ref('ratehouse', 'coverage_years')) %}

select
    {% for period in periods -%}
    {% if loop.first %}contract_id,{% endif %}
    {% for measure in ['exposure', 'claim_count', 'claim_cost'] -%}
    max(case when coverage = {{ text_literal(period.coverage) }} and year = {{ period.year }} then {{ measure }} end)
        as {{ identifier(period.name ~ '_' ~ measure) }}{{ ',' if not loop.last }}
    {% endfor -%}
    {{ ',' if not loop.last }}
    {% else -%}
    contract_id
    {% endfor %}
from {{ stored('contract_years') }}
group by contract_id
