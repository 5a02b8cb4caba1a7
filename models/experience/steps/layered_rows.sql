-- Transactions and reversals that lie on other rows of their vehicle. Every other row is a situation as it stands.
{%- set vehicle = ['contract_id', 'vehicle_id', 'coverage'] %}

with book as (
    select book.valuation_date, book.valuation_year, book.reversals, conventions.has_transactions
    from {{ ref('ratehouse', 'book') }} as book
    cross join {{ ref('ratehouse', 'policy_conventions') }} as conventions
    where
        (conventions.has_transactions or book.reversals > 0)
        and {{ any_row(ref('ratehouse', 'policy_conventions'), 'has_transactions')
            or any_row(ref('ratehouse', 'book'), 'reversals > 0') }}
),

policies as {{ inlined() }} (
    select
        policies.*,
        book.has_transactions,
        coalesce(
            policies.start_date, make_date(cast(coalesce(policies.year, book.valuation_year) as int), 1, 1)
        ) as first_day,
        least(
            case
                when policies.start_date is null
                    then make_date(
                        cast(coalesce(policies.year, book.valuation_year) as int), 12, 31
                    ) else policies.end_date
            end,
            book.valuation_date
        ) as last_day
    from {{ ref('ratehouse', 'checked_policies') }} as policies
    cross join book
    where policies.reason is null and not policies.is_booked_later
),

reversed as (
    select distinct contract_id from policies
    where not has_transactions and not gives_cover
),

ordered as (
    select
        row_number, transaction_type, booking_date, is_in_file_order, gives_cover, first_day, last_day, premium,
        daily_premium,
        first_value(row_number) over by_start as history,
        coalesce(first_day > max(last_day) over (
            partition by {{ listed(vehicle) }}start_date is null order by first_day, row_number
            rows between unbounded preceding and 1 preceding
        ), true) as opens_island,
        coalesce(lead(first_day) over by_start <= last_day, false) as lies_under_next
    from policies
    where first_day <= last_day and (has_transactions or contract_id in (select reversed.contract_id from reversed))
    window by_start as (partition by {{ listed(vehicle) }}start_date is null order by first_day, row_number)
)

select
    row_number,
    history,
    max(case when opens_island then first_day end) over (partition by history order by first_day) as island,
    -- One number for the order of booking, then of the file. A table has no order, so there the type breaks a tie.
    coalesce({{ days_from("date '1900-01-01'", 'booking_date') }}, 0) * 10000000000000 + 1000000000000 * case
        when is_in_file_order then 0
        when transaction_type = 'endorsement' then 1
        when transaction_type = 'cancellation' then 2
        when transaction_type = 'reinstatement' then 3
        else 0
    end + row_number as sequence,
    transaction_type,
    first_day,
    last_day,
    premium,
    daily_premium
from ordered
where lies_under_next or not opens_island or not gives_cover
