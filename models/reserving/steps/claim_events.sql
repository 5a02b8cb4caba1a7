-- What each triangle adds up, by month of occurrence and month of the event. Excluded and uncovered claims stay.
with claims as (
    select
        *,
        coalesce({{ month_number('occurrence_date') }}, occurrence_year * 12) as occurrence_month,
        coalesce({{ month_number('report_date') }}, {{ month_number('occurrence_date') }}, occurrence_year * 12) as report_month
    from {{ ref('claim_costs') }}
    where input = 'claims'
),

movements as (
    select movements.*
    from {{ ref('checked_movements') }} as movements
    cross join {{ ref('book') }} as book
    where movements.reason is null and movements.movement_date <= book.valuation_date
),

-- A claim without movements is incurred when reported, and paid when settled.
flows as (
    select
        claims.coverage,
        claims.occurrence_month,
        movements.claim_row is not null as is_movement,
        coalesce({{ month_number('movements.movement_date') }}, claims.report_month) as incurred_month,
        coalesce(movements.paid + movements.reserve_change, claims.net_cost) as incurred,
        {{ month_number('coalesce(movements.movement_date, claims.settlement_date)') }} as paid_month,
        coalesce(movements.paid, claims.net_cost) as paid
    from claims
    left join movements on claims.row_number = movements.claim_row
),

events as (
    select
        coverage, 'reported_count' as measure, occurrence_month, report_month as event_month,
        case when counts_in_frequency then 1 else 0 end as amount
    from claims
    where report_date is not null
    union all
    select cost_coverage as coverage, 'reported_cost' as measure, occurrence_month, report_month as event_month, capped_cost as amount
    from claims
    where cost_coverage in (select dated.cost_coverage from claims as dated where dated.report_date is not null)
    union all
    select coverage, 'paid' as measure, occurrence_month, paid_month as event_month, paid as amount
    from flows
    where paid_month is not null
    union all
    select coverage, 'incurred' as measure, occurrence_month, incurred_month as event_month, incurred as amount
    from flows
    where coverage in (select moved.coverage from flows as moved where moved.is_movement)
)

select
    coverage || '/' || measure as triangle,
    coverage,
    measure,
    cast(occurrence_month as bigint) as occurrence_month,
    cast({{ origin_of('occurrence_month') }} as bigint) as origin_month,
    cast(event_month as bigint) as event_month,
    cast(sum(amount) as double) as amount
from events
group by coverage, measure, occurrence_month, event_month
-- depends_on: {{ ref('rejection_gate') }}
