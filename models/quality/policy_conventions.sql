-- What the policies as a whole say of how to read each row.
with periods as (
    select
        start_date,
        case when end_date < date '2099-01-01' then end_date end as end_date,
        case when start_date is null then {{ middle_of('year') }} end as mid_year,
        count(*) as copies,
        count(*) filter (
            where coalesce(transaction_type, 'new') in ('new', 'renewal') and coalesce(premium, written_premium, 0) >= 0
        ) as terms,
        {% for column in ['transaction_type', 'booking_date', 'written_premium', 'premium'] -%}
        count({{ column }}) as {{ column }}s{{ ',' if not loop.last }}
        {% endfor %}
    from {{ ref('ratehouse', 'input_policies') }}
    group by all
),

dates as (
    select day, sum(copies) as copies
    from (
        select coalesce(start_date, mid_year) as day, copies from periods
        union all
        select end_date as day, copies from periods
    ) as ends
    group by day
),

body as (
    {{ body_of_dates('dates', 731, 40) }}
),

totals as (
    select
        coalesce(sum(transaction_types) > 0, false) as has_transactions,
        coalesce(sum(booking_dates) > 0, false) as has_booking_dates,
        coalesce(
            sum(written_premiums) > 0 and (sum(transaction_types) > 0 or sum(premiums) = 0), false
        ) as has_written_premium,
        {{ total('case when end_date > start_date then terms end') }} as terms,
        {{ total(
            'case when end_date > start_date and day(end_date) = day(start_date) then terms end'
        ) }} as to_same_day,
        {{ total(
            'case when end_date > start_date and day(end_date) = day(start_date)'
            ~ ' and month(end_date) = month(start_date) then terms end'
        ) }} as to_anniversary,
        {{ total(
            'case when end_date > start_date and day(' ~ add_days('end_date', 1) ~ ') = day(start_date) then terms end'
        ) }} as to_day_before,
        count(start_date) > 0 as has_dates
    from periods
),

-- Sorting a whole book would cost more than the answer is worth.
first_terms as (
    select contract_id, vehicle_id, coverage, start_date, end_date
    from {{ ref('ratehouse', 'input_policies') }}
    where
        contract_id is not null and end_date > start_date and {{ setting_sql('end_date_covered') }} = 'auto'
        and coalesce(transaction_type, 'new') in ('new', 'renewal') and coalesce(premium, written_premium, 0) >= 0
    order by contract_id asc, vehicle_id asc nulls first, coverage asc nulls first, start_date asc, end_date asc
    limit 20000
),

renewals as (
    select
        count(*) as terms,
        count(*) filter (where gap = 0) as on_same_day,
        count(*) filter (where gap = 1) as on_next_day
    from (
        select
            {{ days_from(
                'lag(end_date) over (partition by contract_id, vehicle_id, coverage order by start_date, end_date)',
                'start_date'
            ) }} as gap
        from first_terms
    ) as gaps
),

-- As shares of the terms. One term in thirty ends on its starting day of the month by chance, so that counts only in
-- bulk.
signs as (
    select
        coalesce(
            {{ ratio(
                'case when totals.to_same_day * 2 > totals.terms and totals.terms >= 5'
                ~ ' then totals.to_same_day else totals.to_anniversary end',
                'totals.terms'
            ) }},
            0
        )
        + coalesce({{ ratio('renewals.on_same_day', 'renewals.terms') }}, 0) as uncovered,
        coalesce({{ ratio('totals.to_day_before', 'totals.terms') }}, 0)
        + coalesce({{ ratio('renewals.on_next_day', 'renewals.terms') }}, 0) as covered
    from totals
    cross join renewals
)

select
    totals.has_transactions,
    totals.has_booking_dates,
    totals.has_written_premium,
    case {{ setting_sql('end_date_covered') }}
        when 'auto' then signs.uncovered <= greatest(signs.covered, 0.05)
        else {{ setting_sql('end_date_covered') }} = 'yes'
    end as covers_end_date,
    {{ setting_sql('end_date_covered') }} = 'auto' and least(signs.uncovered, signs.covered) > 0.1 as has_mixed_ends,
    body.earliest,
    body.latest,
    totals.has_dates
from totals
cross join signs
cross join body
-- depends_on: {{ ref('ratehouse', 'assumption_checks') }}
