{{ config(materialized='view') }}

with policies as (
    {{ dated_policies() }}
),

earning as (
    select
        policies.*,
        faults.reason,
        case
            when policies.written = 0 and policies.start_date is not null then 0
            else {{ ratio('policies.written', days_from('policies.start_date', 'policies.last_day') ~ ' + 1') }}
        end as daily_premium
    from policies
    left join {{ ref('ratehouse', 'policy_faults') }} as faults on policies.row_number = faults.row_number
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
        else daily_premium
            * {{ days_in_year(
                '(year(last_day) - case when month(' ~ add_days('last_day', 1)
                ~ ') < 3 and month(last_day) < 3 then 1 else 0 end)'
            ) }}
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
    {{ listed(held_columns() + raw_columns().values() | list) }}
    surcharge,
    is_intensive_use,
    reason
from earning
