{{ config(enabled=is_monitoring()) }}
{%- set has_selection = tariff_has('selected_premium', 'tariff_contracts') %}
{%- set selected = tariff_table('selected_rates') if has_selection else none %}
{%- set edits = '(' ~ edited_rows(selected) ~ ')' %}
{%- set lookup = '(' ~ tariff_lookup('monitored_tariff') ~ ')' %}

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
),
{% endfor %}

edited as (
    {{ with_edits('monitored_tariff_risks', 'profile_id', edits, lookup, factors_in(edits) if has_selection else []) }}
)

{% for tariff in tariff_names() -%}
{% set pairs = rated_pairs('(' ~ tariff_rates(tariff) ~ ')') -%}
select
    '{{ tariff }}' as tariff,
    shaped.profile_id,
    bases.base_frequency * bases.frequency_trend * shaped.frequency_relativity as frequency,
    bases.base_premium * bases.frequency_trend
    * {{ 'bases.severity_season' if tariff_has('severity_season', 'base_rates', tariff) else 1 }}
    * shaped.frequency_relativity * shaped.severity_relativity / shaped.excess_relativity as capped_premium,
    {% set is_sold = has_selection and tariff == 'monitored_tariff' -%}
    {{ 'shaped.edit_relativity * sold.relativity / sold.technical_relativity' if is_sold else 'cast(1 as double)' }}
        as selection
from ({{ with_relativities('edited' if is_sold else tariff ~ '_risks', tariff ~ '_rates', pairs) }}) as shaped
{% if is_sold %}left join {{ selected }} as sold on shaped.coverage = sold.coverage and sold.factor is null{% endif %}
inner join {{ tariff_table('base_rates', tariff) }} as bases on shaped.coverage = bases.coverage
{{ 'union all' if not loop.last }}
{% endfor %}
