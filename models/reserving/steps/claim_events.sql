-- What each triangle adds up, by month of occurrence and month of the event. Excluded and uncovered claims stay.
{%- set is_payments = setting('claim_rows') == 'payments' %}

with histories as (
    select * from {{ ref('ratehouse', 'claim_histories') }}
),

-- Without a report date, a claim of a loss run is reported by its first snapshot.
claims as (
    select
        claims.*,
        coalesce(claims.report_date, snapshots.first_seen) as reported,
        claims.report_date is null and snapshots.first_seen is not null as is_first_seen,
        coalesce({{ month_number('claims.occurrence_date') }}, claims.occurrence_year * 12) as occurrence_month,
        coalesce(
            {{ month_number('coalesce(claims.report_date, snapshots.first_seen, claims.occurrence_date)') }},
            claims.occurrence_year * 12
        ) as report_month
    from {{ ref('ratehouse', 'claim_costs') }} as claims
    left join histories as snapshots on claims.row_number = snapshots.row_number and {{ not is_payments }}
    where claims.input = 'claims'
),

movements as (
    select
        movements.claim_row, movements.movement_date, movements.paid,
        movements.paid + movements.reserve_change as incurred,
        movements.reserve_change <> 0 as moves_reserve, cast(null as int) as closed, false as is_snapshot
    from {{ ref('ratehouse', 'checked_movements') }} as movements
    cross join {{ ref('ratehouse', 'book') }} as book
    where movements.reason is null and movements.movement_date <= book.valuation_date
    union all
    select claim_row, movement_date, paid, incurred, true as moves_reserve, closed, {{ not is_payments }} as is_snapshot
    from histories
    where is_known and movement_date is not null
),

-- Payments alone show how claims grew only if they are the claims' whole cost.
growing as (
    select claims.cost_coverage
    from claims
    left join (
        select claim_row, sum(incurred) as incurred, bool_or(moves_reserve) as moves_reserve from movements
        group by claim_row
    ) as moved on claims.row_number = moved.claim_row
    group by claims.cost_coverage
    having
        bool_or(moved.moves_reserve)
        or (
            count(moved.claim_row) > 0
            and sum(abs(claims.net_cost - coalesce(moved.incurred, 0))) <= 0.001 * sum(abs(claims.net_cost))
        )
),

changes as (
    select row_number, month, sum(incurred) as incurred, bool_or(is_snapshot) as is_snapshot
    from (
        select claims.row_number, claims.report_month as month, 0 as incurred, false as is_snapshot
        from claims
        semi join growing on claims.cost_coverage = growing.cost_coverage
        union all
        select
            claims.row_number, greatest({{ month_number('movements.movement_date') }}, claims.report_month) as month,
            movements.incurred, movements.is_snapshot
        from claims
        semi join growing on claims.cost_coverage = growing.cost_coverage
        inner join movements on claims.row_number = movements.claim_row
    ) as dated
    group by row_number, month
),

-- A claim's cost in each month is its cost today less its later movements, indexed and capped as today's is.
capped as (
    select
        claims.row_number, claims.cost_coverage, claims.occurrence_month, changes.month, changes.is_snapshot,
        least(thresholds.threshold, indices.to_valuation_year * (
            claims.net_cost - sum(changes.incurred) over (partition by changes.row_number order by changes.month desc)
            + changes.incurred
        )) as cost
    from changes
    inner join claims on changes.row_number = claims.row_number
    inner join {{ ref('ratehouse', 'index_factors') }} as indices
        on claims.cost_coverage = indices.coverage and claims.occurrence_year = indices.year
    left join {{ assumption('large_loss_thresholds') }} as thresholds on claims.cost_coverage = thresholds.coverage
),

-- A claim without movements is incurred when reported, and paid when settled.
events as (
    select
        coverage, 'reported_count' as measure, occurrence_month, report_month as event_month,
        case when counts_in_frequency then 1 else 0 end as amount, is_first_seen as is_snapshot
    from claims
    where reported is not null
    union all
    select
        cost_coverage as coverage, 'reported_cost' as measure, occurrence_month, report_month as event_month,
        capped_cost as amount, is_first_seen as is_snapshot
    from claims
    where cost_coverage in (select dated.cost_coverage from claims as dated where dated.reported is not null)
    union all
    select
        claims.coverage, 'paid' as measure, claims.occurrence_month,
        {{ month_number('coalesce(movements.movement_date, claims.settlement_date)') }} as event_month,
        coalesce(movements.paid, claims.net_cost) as amount, coalesce(movements.is_snapshot, false) as is_snapshot
    from claims
    left join movements on claims.row_number = movements.claim_row and movements.paid is not null
    where coalesce(movements.movement_date, claims.settlement_date) is not null
    union all
    select
        claims.coverage, 'incurred' as measure, claims.occurrence_month,
        coalesce({{ month_number('movements.movement_date') }}, claims.report_month) as event_month,
        coalesce(movements.incurred, claims.net_cost) as amount, coalesce(movements.is_snapshot, false) as is_snapshot
    from claims
    left join movements on claims.row_number = movements.claim_row
    where
        claims.coverage in (
            select moved.coverage from claims as moved semi join movements as own on moved.row_number = own.claim_row
        )
    union all
    select
        cost_coverage as coverage, 'capped_incurred' as measure, occurrence_month, month as event_month,
        cost - coalesce(lag(cost) over (partition by row_number order by month), 0) as amount, is_snapshot
    from capped
    union all
    select
        claims.coverage, 'closed_count' as measure, claims.occurrence_month,
        greatest(
            {{ month_number('coalesce(claims.settlement_date, movements.movement_date)') }}, claims.report_month
        ) as event_month,
        case when claims.counts_in_frequency then coalesce(movements.closed, 1) else 0 end as amount,
        movements.closed is not null as is_snapshot
    from claims
    left join movements
        on claims.row_number = movements.claim_row and claims.settlement_date is null and movements.closed is not null
    where coalesce(claims.settlement_date, movements.movement_date) is not null and claims.reported is not null
)

select
    coverage || '/' || measure as triangle,
    coverage,
    measure,
    cast(occurrence_month as bigint) as occurrence_month,
    cast({{ origin_of('occurrence_month') }} as bigint) as origin_month,
    cast(event_month as bigint) as event_month,
    cast(sum(amount) as double) as amount,
    bool_or(is_snapshot) as is_from_snapshots
from events
group by coverage, measure, occurrence_month, event_month
-- depends_on: {{ ref('ratehouse', 'rejection_gate') }}
