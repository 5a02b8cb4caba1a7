{#- A contract has one segment in a year, which need not be that of its risk's profile. #}
{%- set key = ['profile_id'] + ['segment'] * ('segment' in tariff_factors()) %}

with sums as (
    select {{ listed(key) }}round(sum(exposure), 6) as exposure from {{ ref('ratehouse', 'risks') }}
    where exclusion is null
    group by {{ key | join(', ') }}
)

select
    {% for factor in tariff_factors() -%}
    {{ 'sums.segment' if factor == 'segment' else 'profiles.level_' ~ loop.index }} as level_{{ loop.index }},
    {% endfor -%}
    sums.profile_id,
    profiles.coverage,
    sums.exposure
from sums
inner join {{ ref('ratehouse', 'row_profiles') }} as profiles on sums.profile_id = profiles.profile_id
-- depends_on: {{ ref('ratehouse', 'rejection_gate') }}
