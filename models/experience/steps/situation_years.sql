{{ config(materialized='view') }}

with situations as (
    select
        policies.*,
        book.valuation_date,
        book.claims_on_rows,
        book.claims_name_vehicles,
        policies.start_date is not null as is_dated,
        coalesce(policies.start_date, make_date(cast(coalesce(policies.year, book.valuation_year) as int), 1, 1)) as cover_start,
        least(
            case
                when policies.start_date is null then make_date(cast(coalesce(policies.year, book.valuation_year) as int), 12, 31)
                else policies.end_date
            end,
            book.valuation_date
        ) as cover_end
    from {{ ref('checked_policies') }} as policies
    cross join {{ ref('book') }} as book
    where policies.reason is null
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
)

select
    row_number,
    contract_id,
    vehicle_id,
    coverage,
    calendar_year as year,
    segment,
    {{ listed(held_columns()) }}
    surcharge,
    is_intensive_use,
    is_dated,
    cover_start,
    cover_end,
    first_day,
    last_day,
    case when is_dated then ({{ days_from('first_day', 'last_day') }} + 1) / {{ days_in_year('calendar_year') }} else exposure end as year_share,
    vehicles,
    premium,
    -- A risk is the finest unit that claims can be traced to.
    case
        when claims_on_rows then 'row ' || cast(row_number as string)
        when claims_name_vehicles then coalesce(vehicle_id, '')
        else ''
    end as risk_id,
    -- Counts stay whole, so a row's own claims go to the year of its middle day.
    claims_on_rows and calendar_year = year({{ add_days('cover_start', 'floor(' ~ days_from('cover_start', 'cover_end') ~ ' / 2)') }}) as holds_claims,
    claim_count,
    claim_amount
from periods
