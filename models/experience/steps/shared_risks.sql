{%- set risk = ['contract_id', 'coverage', 'year', 'risk_id'] %}
{%- set held = held_columns() + ['segment'] %}
{%- set day = 'cast(' ~ days_from("date '1900-01-01'", 'last_day') ~ ' as bigint) * 1000000000000' %}
{%- set unrated = [] %}
{%- for _ in unrated_columns(policy_columns()) %}
    {% do unrated.append("coalesce(given.unrated_" ~ loop.index ~ ", '')") %}
{% endfor %}

with shared as {{ inlined() }} (
    select
        {{ listed(
            risk + held + ['row_number', 'vehicle_id', 'surcharge', 'is_intensive_use', 'is_dated', 'premium'], 'shared'
        ) }}
        case when overlap.days_held = 0 then 0 else shared.vehicles end as vehicles,
        coalesce(overlap.days_held / {{ days_in_year('shared.year') }}, shared.year_share) as year_share,
        -- Written premium is earned whichever row holds the day.
        case
            when overlap.days_held is null or shared.is_written then shared.earned_premium
            else shared.earned_premium * overlap.days_held
                / ({{ days_from('shared.first_day', 'shared.last_day') }} + 1)
        end as earned_premium,
        case
            when overlap.days_held is not null then overlap.last_day_held when shared.is_covered then shared.last_day
        end as last_day
    from {{ ref('ratehouse', 'shared_situations') }} as shared
    left join {{ ref('ratehouse', 'overlapping_situations') }} as overlap
        on {{ same('shared', 'overlap', ['row_number', 'first_day']) }}
),

-- The two marks are the last day and a row that holds it: the latest such row, and the earliest.
totals as (
    select
        {{ listed(risk) }}
        max({{ day }} + row_number) as mark,
        max({{ day }} + row_number) + max({{ day }} - row_number) = 2 * max({{ day }}) as has_one_last_row,
        max(vehicles) as most_vehicles,
        bool_or(is_intensive_use) as is_intensive_use,
        sum(vehicles * year_share) as exposure,
        sum(earned_premium) as earned_premium
    from shared
    group by {{ risk | join(', ') }}
),

-- Mostly one row holds the last day, and so decides all that the risk keeps.
closing as (
    select
        {{ listed(
            risk + held + ['row_number', 'vehicle_id', 'last_day', 'vehicles', 'premium', 'surcharge'], 'shared'
        ) }}
        {{ listed(['mark', 'is_intensive_use', 'exposure'], 'totals') }}totals.earned_premium
    from shared
    inner join totals on {{ day | replace('last_day', 'shared.last_day') }} + shared.row_number = totals.mark
    where totals.has_one_last_row and (shared.vehicles > 0 or totals.most_vehicles = 0)
),

open_risks as (
    select totals.* from totals
    anti join closing on totals.mark = closing.mark
),

undecided as (
    select shared.* from shared
    semi join open_risks on {{ same('shared', 'open_risks', risk) }}
),

-- Several rows can hold the last day of a group or of an undated year.
tying as (
    select
        *,
        case
            when vehicle_id is null then 1
            else count(*) over (partition by {{ listed(risk) }}vehicle_id, last_day)
        end as copies
    from undecided
    where risk_id = '' or not is_dated
),

parts as (
    select
        {{ listed(risk + held) }}row_number, vehicle_id, is_intensive_use, last_day, vehicles, earned_premium,
        year_share,
        {% for column in held -%}
        round(
            sum(vehicles * year_share) over (partition by {{ listed(risk) }}{{ column }}), 9
        ) as {{ column }}_exposure,
        {% endfor -%}
        sum(vehicles / copies) over same_day as closing_vehicles,
        sum(premium / copies) over same_day as closing_premium,
        coalesce(
            {{ ratio('sum(vehicles * surcharge) over same_day', 'sum(vehicles) over same_day') }}, 0
        ) as closing_surcharge
    from tying
    window same_day as (partition by {{ listed(risk) }}last_day)
    union all
    select
        {{ listed(risk + held) }}row_number, vehicle_id, is_intensive_use, last_day, vehicles, earned_premium,
        year_share,
        {% for column in held %}0 as {{ column }}_exposure, {% endfor %}
        vehicles as closing_vehicles,
        premium as closing_premium,
        surcharge as closing_surcharge
    from undecided
    where risk_id <> '' and is_dated
),

-- Motor vehicles decide before trailers, then the later day. The price checks read the unrated columns of one row,
-- so those columns break a tie before the order of the rows does.
ranked as (
    select
        parts.*,
        coalesce(dayofyear(parts.last_day), 0) + case when parts.vehicles > 0 then 1000 else 0 end as recency,
        {{ stable_hash(unrated | join(" || '|' || ")) if unrated else 0 }} as unrated_order
    from parts
    {% set policies = ref('ratehouse', 'input_policies') -%}
    {% if unrated %}left join {{ policies }} as given on parts.row_number = given.row_number{% endif %}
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
    sum(earned_premium) as earned_premium,
    max_by(
        row_number, {{ ranking(['recency', 'round(vehicles * year_share, 9)', 'unrated_order', 'row_number']) }}
    ) as row_number
from ranked
group by {{ risk | join(', ') }}
union all
select
    {{ listed(risk) }}
    case when risk_id <> '' then vehicle_id end as vehicle_id,
    {{ listed(held) }}
    is_intensive_use,
    last_day,
    vehicles,
    coalesce(premium, 0) as annual_premium,
    surcharge,
    exposure,
    earned_premium,
    row_number
from closing
