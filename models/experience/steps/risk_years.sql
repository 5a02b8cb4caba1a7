{%- set risk = ['contract_id', 'coverage', 'year', 'risk_id'] %}
{%- set held = held_columns() + ['segment'] %}

with shared as (
    select
        {{ listed(risk + held + ['vehicle_id', 'surcharge', 'is_intensive_use', 'is_dated', 'premium'], 'shared') }}
        case when overlap.days_held = 0 then 0 else shared.vehicles end as vehicles,
        coalesce(overlap.days_held / {{ days_in_year('shared.year') }}, shared.year_share) as year_share,
        -- Written premium is earned whichever row holds the day.
        case
            when overlap.days_held is null or shared.is_written then shared.earned_premium
            else shared.earned_premium * overlap.days_held / ({{ days_from('shared.first_day', 'shared.last_day') }} + 1)
        end as earned_premium,
        case when overlap.days_held is not null then overlap.last_day_held when shared.is_covered then shared.last_day end as last_day
    from {{ ref('shared_situations') }} as shared
    left join {{ ref('overlapping_situations') }} as overlap on {{ same('shared', 'overlap', ['row_number', 'first_day']) }}
),

-- Several rows can hold the last day of a group or of an undated year.
tying as (
    select
        *,
        case
            when vehicle_id is null then 1
            else count(*) over (partition by {{ listed(risk) }}vehicle_id, last_day)
        end as copies
    from shared
    where risk_id = '' or not is_dated
),

parts as (
    select
        {{ listed(risk + held) }}vehicle_id, is_intensive_use, last_day, vehicles, earned_premium, year_share,
        {% for column in held -%}
        round(sum(vehicles * year_share) over (partition by {{ listed(risk) }}{{ column }}), 9) as {{ column }}_exposure,
        {% endfor -%}
        sum(vehicles / copies) over closing as closing_vehicles,
        sum(premium / copies) over closing as closing_premium,
        coalesce({{ ratio('sum(vehicles * surcharge) over closing', 'sum(vehicles) over closing') }}, 0) as closing_surcharge
    from tying
    window closing as (partition by {{ listed(risk) }}last_day)
    union all
    select
        {{ listed(risk + held) }}vehicle_id, is_intensive_use, last_day, vehicles, earned_premium, year_share,
        {% for column in held %}0 as {{ column }}_exposure, {% endfor %}
        vehicles as closing_vehicles,
        premium as closing_premium,
        surcharge as closing_surcharge
    from shared
    where risk_id <> '' and is_dated
),

-- Motor vehicles decide before trailers, then the later day.
ranked as (
    select
        *,
        coalesce(dayofyear(last_day), 0) + case when vehicles > 0 then 1000 else 0 end as recency
    from parts
)

select
    {{ listed(risk) }}
    case when risk_id <> '' then min(vehicle_id) end as vehicle_id,
    {% for column in held -%}
    max_by({{ column }}, {{ ranking(['recency', column ~ '_exposure', column]) }}) as {{ column }},
    {% endfor -%}
    bool_or(is_intensive_use) as is_intensive_use,
    max_by(last_day, recency) as last_day,
    max_by(closing_vehicles, recency) as vehicles,
    max_by(coalesce(closing_premium, 0), recency) as annual_premium,
    max_by(closing_surcharge, recency) as surcharge,
    sum(vehicles * year_share) as exposure,
    sum(earned_premium) as earned_premium
from ranked
group by {{ risk | join(', ') }}

union all

select
    {{ listed(risk, 'situations') }}
    case when situations.risk_id <> '' then situations.vehicle_id end as vehicle_id,
    {{ listed(held, 'situations') }}
    situations.is_intensive_use,
    case when situations.is_covered then situations.last_day end as last_day,
    situations.vehicles,
    coalesce(situations.premium, 0) as annual_premium,
    situations.surcharge,
    situations.vehicles * situations.year_share as exposure,
    situations.earned_premium
from {{ ref('situation_years') }} as situations
anti join {{ ref('shared_situations') }} as taken on {{ same('situations', 'taken', ['row_number', 'first_day']) }}
