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
    select
        segments.*,
        exclusions.reason
    from {{ ref('ratehouse', 'contract_segments') }} as segments
    left join exclusions on exclusions.column_name = 'segment' and lower(segments.segment) = exclusions.value
)

select
    risks.contract_id,
    risks.coverage,
    risks.year,
    risks.risk_id,
    risks.vehicle_id,
    coalesce(segments.segment, 'all') as segment,
    {% for factor in tariff_factors() -%}
    {{ 'coalesce(segments.segment, risks.segment)' if factor == 'segment' else 'risks.level_' ~ loop.index }} as level_{{ loop.index }},
    {% endfor -%}
    risks.given_class,
    risks.is_intensive_use,
    risks.last_day,
    risks.vehicles,
    risks.annual_premium,
    risks.surcharge,
    risks.exposure,
    risks.earned_premium,
    coalesce(nullif(risks.exclusion, ''), segments.reason, years.reason) as exclusion
from {{ ref('ratehouse', 'risk_years') }} as risks
left join segments on {{ same('risks', 'segments', ['contract_id', 'year']) }}
left join years on risks.year = years.year
