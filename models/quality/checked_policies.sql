{{ config(materialized='view') }}

with policies as (
    select
        given.*,
        conventions.*,
        -- Systems write 2099 or 9999 for a term that has no end.
        coalesce(given.end_date >= date '2099-01-01', false) as has_sentinel,
        case
            when given.end_date >= date '2099-01-01' then null
            -- A term of no length keeps its day only for the premium or the claims that it carries.
            when conventions.covers_end_date or (given.end_date = given.start_date and (given.written_premium <> 0 or given.claim_count > 0)) then given.end_date
            else {{ add_days('given.end_date', -1) }}
        end as last_day,
        case when conventions.has_written_premium then given.written_premium end as written
    from {{ ref('ratehouse', 'input_policies') }} as given
    cross join {{ ref('ratehouse', 'policy_conventions') }} as conventions
),

earning as (
    select
        *,
        case when written = 0 and start_date is not null then 0 else {{ ratio('written', days_from('start_date', 'last_day') ~ ' + 1') }} end as daily_premium
    from policies
)

select
    row_number,
    case when has_contract_id then contract_id else cast(row_number as string) end as contract_id,
    vehicle_id,
    coalesce(coverage, 'all') as coverage,
    coalesce(segment, 'all') as segment,
    start_date,
    last_day as end_date,
    has_sentinel,
    year,
    coalesce(exposure, 1) as exposure,
    case when vehicle_type in (
        select spelled.vehicle_type from {{ ref('ratehouse', 'vehicle_spellings') }} as spelled
        where not spelled.is_motor
    ) then 0 else coalesce(vehicle_count, 1) end as vehicles,
    vehicle_count is not null or vehicle_type is not null as states_vehicles,
    case
        when not has_written_premium then premium
        when start_date is null then {{ ratio('written', 'coalesce(exposure, 1)') }}
        -- By the twelve months to its end, so that a whole term with a leap day keeps its premium.
        else daily_premium * {{ days_in_year('(year(last_day) - case when month(' ~ add_days('last_day', 1) ~ ') < 3 and month(last_day) < 3 then 1 else 0 end)') }}
    end as premium,
    written as written_premium,
    daily_premium,
    transaction_type,
    booking_date,
    coalesce(transaction_type <> 'cancellation', coalesce(written, premium) >= 0, true) as gives_cover,
    coalesce(has_transactions and booking_date > {{ setting_sql('valuation_date') }}, false) as is_booked_later,
    has_row_number as is_in_file_order,
    claim_count,
    claim_amount,
    {{ listed(held_columns()) }}
    surcharge,
    is_intensive_use,
    case
        when format_error is not null then format_error
        when has_contract_id and contract_id is null then {{ fault('empty_cell', 'contract_id') }}
        when start_date is null and (has_transactions or (has_start_date and year is null)) then {{ fault('empty_cell', 'start_date') }}
        when {{ is_sentinel('start_date') }} then {{ fault('sentinel_date', 'start_date', 'start_date') }}
        when end_date < start_date then {{ fault('ends_before_start', 'end_date') }}
        {{ when_stray('start_date', 'start_date', '', 'latest_date') }}
        {{ when_stray('end_date', 'case when not has_sentinel then end_date end', '', 'latest_date') }}
        when has_transactions and transaction_type is null then {{ fault('empty_cell', 'transaction_type') }}
        when transaction_type not in ('new', 'renewal', 'endorsement', 'cancellation', 'reinstatement')
            then {{ fault('unknown_transaction', 'transaction_type', 'transaction_type') }}
        when has_transactions and has_booking_dates and booking_date is null then {{ fault('empty_cell', 'booking_date') }}
        when has_transactions and {{ is_sentinel('booking_date') }} then {{ fault('undated_event', 'booking_date') }}
        when written <> 0 and start_date is not null and last_day is null then {{ fault('premium_without_days', 'end_date') }}
        when vehicle_count < 0 and coalesce(transaction_type <> 'cancellation', coalesce(written, premium) >= 0, true) then {{ fault('negative_cell', 'vehicle_count') }}
        when claim_count < 0 then {{ fault('negative_cell', 'claim_count') }}
        when has_claim_count and claim_count is null and {{ 'false' if var('claims', none) else 'true' }} then {{ fault('empty_cell', 'claim_count') }}
        when start_date is not null then null
        when has_year and year is null then {{ fault('empty_cell', 'year') }}
        when year not between 1901 and 2199 then {{ fault('not_a_year', 'year', 'year') }}
        {{ when_stray('year', middle_of('year'), '', 'latest_date', 'year') }}
        when has_exposure and exposure is null then {{ fault('empty_cell', 'exposure') }}
        when exposure < 0 then {{ fault('negative_cell', 'exposure') }}
        when exposure = 0 and written <> 0 then {{ fault('premium_without_exposure', 'exposure') }}
    end as reason
from earning
