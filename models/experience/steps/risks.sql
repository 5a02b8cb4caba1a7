{{ config(materialized='view') }}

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
    where column_name = 'year'
),

segments as (
    select value as segment, reason from exclusions
    where column_name = 'segment'
)

select
    risks.contract_id,
    risks.coverage,
    risks.year,
    risks.risk_id,
    risks.vehicle_id,
    coalesce(mixed.segment, risks.segment) as segment,
    {% for factor in tariff_factors() -%}
    {{ 'coalesce(mixed.segment, risks.segment)' if factor == 'segment' else 'risks.level_' ~ loop.index }} as level_{{ loop.index }},
    {% endfor -%}
    risks.given_class,
    risks.is_intensive_use,
    risks.last_day,
    risks.vehicles,
    risks.annual_premium,
    risks.surcharge,
    risks.exposure,
    risks.earned_premium,
    risks.row_number,
    -- Without exclusions this is a constant, so a search for excluded risks reads nothing.
    case when {{ has_rows('exclusions') }} then coalesce(nullif(risks.exclusion, ''), segments.reason, years.reason) end as exclusion
from {{ ref('ratehouse', 'risk_years') }} as risks
left join {{ ref('ratehouse', 'contract_segments') }} as mixed on {{ same('risks', 'mixed', ['contract_id', 'year']) }}
left join segments on lower(coalesce(mixed.segment, risks.segment)) = segments.segment
left join years on risks.year = years.year
