{{ config(enabled=is_monitoring()) }}

with
{% for tariff in tariff_names() -%}
{% set own_factors = factors_of(tariff) -%}
{{ tariff }}_levels as (
    select
        {% for column in level_columns() %}coalesce(factor_{{ loop.index }}.level, '') as {{ column }}, {% endfor %}
        profiles.coverage,
        profiles.profile_id
    from {{ ref('ratehouse', 'monitored_profiles') }} as profiles
    {% for factor in tariff_factors() -%}
    left join {{ ref('ratehouse', 'monitored_levels') }} as factor_{{ loop.index }}
        on factor_{{ loop.index }}.tariff = '{{ tariff }}' and factor_{{ loop.index }}.factor = {{ text_literal(factor) }} and profiles.level_{{ loop.index }} = factor_{{ loop.index }}.value
    {% endfor %}
),

-- Only a forced model, or a tariff of format 1, adjusts whole cells.
{{ tariff }}_cells as (
    select levels.*, adjusted.cell_id
    from {{ tariff }}_levels as levels
    left join (
        select
            {% for factor in own_factors %}cells.{{ identifier(factor_column(factor)) }} as own_{{ loop.index }}, {% endfor %}
            cells.coverage,
            min(cells.cell_id) as cell_id
        from {{ tariff_table('tariff_cells', tariff) }} as cells
        inner join {{ tariff_table('rate_tables', tariff) }} as rates on cells.coverage = rates.coverage and cells.cell_id = rates.position
        where rates.term = '{{ cell_term() }}'
        group by all
    ) as adjusted
        on
            {% for factor in own_factors %}levels.level_{{ tariff_factors().index(factor) + 1 }} = adjusted.own_{{ loop.index }} and {% endfor %}
            levels.coverage = adjusted.coverage
){{ ',' if not loop.last }}
{% endfor %}

{% for tariff in tariff_names() -%}
select
    '{{ tariff }}' as tariff,
    shaped.profile_id,
    rates.base_frequency * rates.frequency_trend * shaped.frequency_relativity as frequency,
    rates.base_premium * rates.frequency_trend * rates.severity_season
    * shaped.frequency_relativity * shaped.severity_relativity / shaped.excess_relativity as capped_premium
from ({{ with_relativities(tariff ~ '_cells', 'profile_id', tariff_table_with('excess_relativity', 'rate_tables', tariff)) }}) as shaped
inner join {{ tariff_table_with('severity_season', 'base_rates', tariff) }} as rates on shaped.coverage = rates.coverage
{{ 'union all' if not loop.last }}
{% endfor %}
-- depends_on: {{ ref('ratehouse', 'monitored_levels') }}
