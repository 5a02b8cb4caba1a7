-- Worked out once, since many steps read the policies and few rows are at fault.
with policies as (
    {{ dated_policies() }}
),

checked as (
    select
        row_number,
        case
            when format_error is not null then format_error
            when has_contract_id and contract_id is null then {{ fault('empty_cell', 'contract_id') }}
            when start_date is null and (has_transactions or (has_start_date and year is null))
                then {{ fault('empty_cell', 'start_date') }}
            when {{ is_sentinel('start_date') }} then {{ fault('sentinel_date', 'start_date', 'start_date') }}
            when end_date < start_date then {{ fault('ends_before_start', 'end_date') }}
            {{ when_stray('start_date', 'start_date', '', 'latest_date') }}
            {{ when_stray('end_date', 'case when not has_sentinel then end_date end', '', 'latest_date') }}
            when has_transactions and transaction_type is null then {{ fault('empty_cell', 'transaction_type') }}
            when transaction_type not in ('new', 'renewal', 'endorsement', 'cancellation', 'reinstatement')
                then {{ fault('unknown_transaction', 'transaction_type', 'transaction_type') }}
            when has_transactions and has_booking_dates and booking_date is null
                then {{ fault('empty_cell', 'booking_date') }}
            when has_transactions and {{ is_sentinel('booking_date') }}
                then {{ fault('undated_event', 'booking_date') }}
            when written <> 0 and start_date is not null and last_day is null
                then {{ fault('premium_without_days', 'end_date') }}
            when vehicle_count < 0
                and coalesce(transaction_type <> 'cancellation', coalesce(written, premium) >= 0, true)
                then {{ fault('negative_cell', 'vehicle_count') }}
            when claim_count < 0 then {{ fault('negative_cell', 'claim_count') }}
            when has_claim_count and claim_count is null and {{ 'false' if var('claims', none) else 'true' }}
                then {{ fault('empty_cell', 'claim_count') }}
            when derivation_error is not null then derivation_error
            when start_date is not null then null
            when has_year and year is null then {{ fault('empty_cell', 'year') }}
            when year not between 1901 and 2199 then {{ fault('not_a_year', 'year', 'year') }}
            {{ when_stray('year', middle_of('year'), '', 'latest_date', 'year') }}
            when has_exposure and exposure is null then {{ fault('empty_cell', 'exposure') }}
            when exposure < 0 then {{ fault('negative_cell', 'exposure') }}
            when exposure = 0 and written <> 0 then {{ fault('premium_without_exposure', 'exposure') }}
        end as reason
    from policies
)

select row_number, reason from checked
where reason is not null
