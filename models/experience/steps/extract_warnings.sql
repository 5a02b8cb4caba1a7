with periods as (
    select
        contract_id, coverage, start_date, coalesce(end_date, date '2199-12-31') as end_date, count(*) as copies,
        sum(vehicles) as vehicles
    from {{ ref('ratehouse', 'checked_policies') }}
    where
        reason is null and vehicle_id is null and vehicles > 0 and start_date is not null and transaction_type is null
        and gives_cover
        and {{ setting('overlapping_rows') == 'add' }}
    group by all
),

contracts as (
    select
        contract_id,
        bool_or(copies > 1 or start_date <= earlier_end) as has_overlap,
        bool_or(vehicles > 1 and earlier_end is null) as starts_with_several,
        bool_or(vehicles > copies) as has_group
    from (
        select
            *,
            max(end_date) over (
                partition by contract_id, coverage order by start_date, end_date
                rows between unbounded preceding and 1 preceding
            ) as earlier_end
        from periods
    ) as ordered
    -- A reversal takes the old row away.
    where contract_id not in (
        select reversed.contract_id from {{ ref('ratehouse', 'checked_policies') }} as reversed
        where
            {{ any_row(ref('ratehouse', 'book'), 'reversals > 0') }} and reversed.reason is null
            and not reversed.gives_cover
    )
    group by contract_id
),

doubts as (
    select doubt, contract_id, row_number from {{ ref('ratehouse', 'transaction_situations') }}
    where doubt is not null
    union all
    select doubt, contract_id, row_number from {{ ref('ratehouse', 'reversed_situations') }}
    where doubt is not null
),

snapshots as (
    select max(movement_date) as last_date from {{ ref('ratehouse', 'claim_histories') }}
    where is_known and {{ setting('claim_rows') != 'payments' }}
),

falling as (
    select triangle
    from (
        select triangle, amount - lag(amount) over (partition by triangle, origin_month order by age) as change
        from {{ ref('ratehouse', 'checked_triangles') }}
        where reason is null and is_cumulative and (triangle like '%/paid' or triangle like '%count')
    ) as steps
    group by triangle
    having count(change) >= 3 and count(*) filter (where change < 0) > count(change) / 2
)

select {{ note(
    'restated_rows', contracts='count(*) filter (where has_overlap)',
    example='min(case when has_overlap then contract_id end)'
) }} as note
from contracts
having
    bool_or(has_overlap) and count(*) filter (where starts_with_several) <= 0.5 * count(*)
    and count(*) filter (where has_group) <= 0.05 * count(*)
union all
select {{ note('repeated_rows', rows='row_count', row='row_number', contract='contract_id') }} as note
from {{ ref('ratehouse', 'repeated_rows') }}
union all
select {{ json_text(named_fields({
    'code': 'doubt', 'contracts': 'count(distinct contract_id)', 'example': 'min_by(contract_id, row_number)',
    'row': 'min(row_number)',
})) }} as note
from doubts
group by doubt
union all
select {{ note('one_day_cancellations') }} as note from {{ ref('ratehouse', 'checked_policies') }}
where transaction_type = 'cancellation' and {{ any_row(ref('ratehouse', 'policy_conventions'), 'has_transactions') }}
having count(*) filter (where end_date <= start_date) > 0.5 * count(*)
union all
select {{ note('mixed_end_dates', is_covered='covers_end_date') }} as note
from {{ ref('ratehouse', 'policy_conventions') }}
where has_mixed_ends
union all
select {{ note('old_snapshot', snapshot='snapshots.last_date', valuation='book.valuation_date') }} as note
from snapshots
cross join {{ ref('ratehouse', 'book') }} as book
where {{ days_from('snapshots.last_date', 'book.valuation_date') }} > 31
union all
select {{ note('payments_alone') }} as note from {{ ref('ratehouse', 'book') }}
where {{ setting('claim_rows') == 'payments' }} and claim_rows > 0
union all
select {{ note('falling_triangle', triangles=some('triangle')) }} as note from falling
having count(*) > 0
union all
select {{ note('empty_written_premium', rows='count(*)', row='min(row_number)') }} as note
from {{ ref('ratehouse', 'checked_policies') }}
where
    {{ any_row(ref('ratehouse', 'policy_conventions'), 'has_written_premium') }}
    and reason is null and written_premium is null and coalesce(transaction_type, 'new') in ('new', 'renewal')
having count(*) > 0
union all
select {{ note('sentinel_dates', rows='sentinel_dates') }} as note from {{ ref('ratehouse', 'book') }}
where sentinel_dates > 0
union all
select note from {{ ref('ratehouse', 'figure_warnings') }}
union all
select note from {{ ref('ratehouse', 'rejection_shares') }}
union all
select note from {{ ref('ratehouse', 'id_mismatches') }}
union all
select {{ note('unlisted_vehicle_type', types='count(*)', example='min(vehicle_type)') }} as note
from {{ ref('ratehouse', 'vehicle_spellings') }}
where not is_listed
having count(*) > 0
union all
select {{ note('idle_exclusion', column='column_name', value='value') }} as note
from {{ assumption('exclusions') }} as given
where reason not in (
    select risks.exclusion from {{ ref('ratehouse', 'risks') }} as risks
    where risks.exclusion is not null
)
