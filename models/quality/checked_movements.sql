with movements as (
    select * from {{ ref('ratehouse', 'input_movements') }}
),

matched as (
    select
        movements.row_number,
        count(*) as claims,
        min(claims.row_number) as claim_row,
        min(coalesce(claims.occurrence_date, make_date(cast(claims.occurrence_year as int), 1, 1))) as occurred
    from movements
    inner join {{ ref('ratehouse', 'checked_claims') }} as claims
        on
            movements.claim_id = claims.claim_id
            and coalesce(movements.coverage, claims.coverage) = claims.coverage
            and coalesce(movements.contract_id = claims.contract_id, true)
    where claims.reason is null
    group by movements.row_number
)

select
    movements.row_number,
    matched.claim_row,
    movements.movement_date,
    coalesce(movements.paid, 0) as paid,
    coalesce(movements.reserve_change, 0) as reserve_change,
    case
        when movements.format_error is not null then movements.format_error
        when movements.movement_date is null then {{ fault('empty_cell', 'movement_date') }}
        when {{ is_sentinel('movements.movement_date') }} then {{ fault('undated_event', 'movement_date') }}
        {{ when_stray('movement_date', 'movements.movement_date', 'conventions.', 'valuation_date') }}
        when matched.claims is null then {{ fault('unmatched_movement', 'claim_id') }}
        when matched.claims > 1 then {{ fault('ambiguous_movement', 'claim_id') }}
        when movements.movement_date < matched.occurred then {{ fault('before_occurrence', 'movement_date') }}
    end as reason
from movements
cross join {{ ref('ratehouse', 'claim_conventions') }} as conventions
left join matched on movements.row_number = matched.row_number
