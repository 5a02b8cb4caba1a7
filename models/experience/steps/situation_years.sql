{{ config(materialized='view') }}
{%- set aged, dated = aged_columns(), with_age_days('counted') %}

with resolved as (
    select {{ situation('policies') }}
    from {{ ref('ratehouse', 'checked_policies') }} as policies
    anti join {{ ref('ratehouse', 'layered_rows') }} as layered on policies.row_number = layered.row_number
    where policies.reason is null and not policies.is_booked_later
    {% for model in [ref('ratehouse', 'transaction_situations'), ref('ratehouse', 'reversed_situations')] -%}
    union all
    select {{ situation_columns() | join(', ') }} from {{ model }}
    {% endfor %}
),

situations as (
    select
        policies.*,
        book.valuation_date,
        book.claims_on_rows,
        {{ risk_of('policies', 'book') }} as risk_id,
        policies.start_date is not null as is_dated,
        coalesce(
            policies.start_date, make_date(cast(coalesce(policies.year, book.valuation_year) as int), 1, 1)
        ) as cover_start,
        least(
            case
                when policies.start_date is null
                    then make_date(cast(coalesce(policies.year, book.valuation_year) as int), 12, 31)
                else policies.end_date
            end,
            book.valuation_date
        ) as cover_end
    from resolved as policies
    cross join {{ ref('ratehouse', 'book') }} as book
),

split as (
    select
        *,
        {{ each_integer('year(cover_start)', 'year(cover_end)') }} as calendar_year
    from situations
    where cover_start <= cover_end
),

periods as (
    select
        *,
        greatest(cover_start, make_date(cast(calendar_year as int), 1, 1)) as first_day,
        least(cover_end, make_date(cast(calendar_year as int), 12, 31)) as last_day
    from split
),

counted as (
    select
        *,
        {{ days_from('first_day', 'last_day') }} + 1 as days,
        ({{ days_from('first_day', 'last_day') }} + 1) / {{ days_in_year('calendar_year') }} as share_of_year,
        -- Counts stay whole, so a row that carries its own claims counts in the year of its middle day.
        cast(case
            when claims_on_rows
                then year({{ add_days('cover_start', 'floor(' ~ days_from('cover_start', 'cover_end') ~ ' / 2)') }})
            else calendar_year
        end as bigint) as home_year
    from periods
)

select
    row_number,
    contract_id,
    vehicle_id,
    coverage,
    calendar_year as year,
    segment,
    {% for column in held_columns() + ['surcharge'] -%}
    {{ aged[column] ~ ' as ' if column in aged }}{{ column }},
    {% endfor -%}
    is_intensive_use,
    is_dated,
    cover_start,
    cover_end,
    first_day,
    last_day,
    is_covered,
    row_start,
    booking_date,
    case when is_dated then share_of_year else exposure * exposure_share end as year_share,
    case when is_covered then vehicles else 0 end as vehicles,
    case when is_covered then premium - lowered_by end as premium,
    coalesce(daily_premium * days, premium * case when is_dated then share_of_year else exposure end) as earned_premium,
    daily_premium is not null as is_written,
    risk_id,
    home_year,
    claims_on_rows and calendar_year = home_year as holds_claims,
    claim_count,
    claim_amount
from {{ '(' ~ dated ~ ') as dated' if aged else 'counted' }}
