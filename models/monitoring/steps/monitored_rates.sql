{{ config(enabled=is_monitoring()) }}

with
{% for tariff in tariff_names() -%}
{% set found = '(select * from ' ~ ref('ratehouse', 'monitored_levels') ~ " where tariff = '" ~ tariff ~ "')" -%}
{% set profiles -%}
    (select {{ values_of_levels() }}coverage, profile_id from {{ ref('ratehouse', 'monitored_profiles') }})
{%- endset -%}
{{ tariff }}_rates as (
    {{ tariff_rates(tariff) }}
),

{{ tariff }}_risks as (
    {{ with_levels(profiles, found, '(' ~ tariff_adjusted_cells(tariff) ~ ')', tariff) }}
){{ ',' if not loop.last }}
{% endfor %}

{% for tariff in tariff_names() -%}
{% set pairs = rated_pairs('(' ~ tariff_rates(tariff) ~ ')') -%}
select
    '{{ tariff }}' as tariff,
    shaped.profile_id,
    bases.base_frequency * bases.frequency_trend * shaped.frequency_relativity as frequency,
    bases.base_premium * bases.frequency_trend
    * {{ 'bases.severity_season' if tariff_has('severity_season', 'base_rates', tariff) else 1 }}
    * shaped.frequency_relativity * shaped.severity_relativity / shaped.excess_relativity as capped_premium
from ({{ with_relativities(tariff ~ '_risks', tariff ~ '_rates', pairs) }}) as shaped
inner join {{ tariff_table('base_rates', tariff) }} as bases on shaped.coverage = bases.coverage
{{ 'union all' if not loop.last }}
{% endfor %}
