{{ config(materialized='view') }}
{%- set mixed, segment = ref('ratehouse', 'contract_segments'), 'coalesce(mixed.segment, profiles.segment)' %}
{%- set excluded = assumption_rows('exclusions') | map(attribute='column_name') | map('lower') | list %}

with exclusions as (
    select
        lower(column_name) as column_name,
        lower(value) as value,
        min(reason) as reason
    from {{ assumption('exclusions') }} as given
    group by all
),

years as (
    select try_cast(value as bigint) as year, reason from exclusions
    where column_name = 'year' and {{ 'year' in excluded }}
),

segments as (
    select value as segment, reason from exclusions
    where column_name = 'segment' and {{ 'segment' in excluded }}
)

select
    {{ listed(['contract_id', 'year', 'vehicle_id', 'row_number', 'is_intensive_use', 'last_day'], 'risks') }}
    {{ listed(['vehicles', 'annual_premium', 'surcharge', 'exposure', 'earned_premium', 'profile_id'], 'risks') }}
    risks.row_number * 300 + risks.year - 1901 as risk_key,
    {#- The finest unit that claims can be traced to. #}
    {% if any_row(ref('ratehouse', 'book'), 'claims_on_rows') -%}
    'row ' || cast(risks.row_number as string)
    {%- else -%}
    coalesce(risks.vehicle_id, '')
    {%- endif %} as risk_id,
    {{ segment }} as segment,
    {% for factor in tariff_factors() -%}
    {{ segment if factor == 'segment' else 'profiles.level_' ~ loop.index }} as level_{{ loop.index }},
    {% endfor -%}
    {{ listed(['coverage'] + carried_columns(), 'profiles') }}
    -- Without exclusions this is a constant, so a search for excluded risks reads nothing.
    case
        when {{ has_rows('exclusions') }} then coalesce(nullif(profiles.exclusion, ''), segments.reason, years.reason)
    end as exclusion
from {{ ref('ratehouse', 'risk_years') }} as risks
left join {{ ref('ratehouse', 'row_profiles') }} as profiles on risks.profile_id = profiles.profile_id
left join (select * from {{ mixed }} where {{ any_row(mixed, 'true') }}) as mixed
    on {{ same('risks', 'mixed', ['contract_id', 'year']) }}
left join segments on lower({{ segment }}) = segments.segment
left join years on risks.year = years.year
