{{ config(enabled=is_monitoring()) }}

with
{% for tariff in tariff_names() -%}
{{ tariff }}_lookup as (
    {{ tariff_lookup(tariff) }}
),
{% endfor %}

profiles as (
    select {{ values_of_levels() }}profile_id from {{ ref('ratehouse', 'monitored_profiles') }}
)

{% for tariff in tariff_names() -%}
select '{{ tariff }}' as tariff, found.*
from ({{ looked_up('profiles', tariff ~ '_lookup', '(' ~ tariff_ranges(tariff) ~ ')') }}) as found
where found.factor in (select known.factor from {{ tariff }}_lookup as known)
{{ 'union all' if not loop.last }}
{% endfor %}
