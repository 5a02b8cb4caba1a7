with periods as (
    select contract_id, coverage, start_date, coalesce(end_date, date '2199-12-31') as end_date, count(*) as copies, sum(vehicles) as vehicles
    from {{ ref('ratehouse', 'checked_policies') }}
    where
        reason is null and vehicle_id is null and vehicles > 0 and start_date is not null and transaction_type is null and gives_cover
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
            max(end_date) over (partition by contract_id, coverage order by start_date, end_date rows between unbounded preceding and 1 preceding) as earlier_end
        from periods
    ) as ordered
    -- A reversal takes the old row away.
    where contract_id not in (select reversed.contract_id from {{ ref('ratehouse', 'checked_policies') }} as reversed where (select book.reversals > 0 from {{ ref('ratehouse', 'book') }} as book) and reversed.reason is null and not reversed.gives_cover)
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

select 'restated_rows' as warning, 'policies' as subject,
    'Rows overlap in ' || {{ whole('count(*) filter (where has_overlap)') }} || ' of the contracts, such as "' || min(case when has_overlap then contract_id end)
    || '", and their exposure adds up. Most contracts have one vehicle, so these may be endorsements. If a later row replaces the earlier one, set overlapping_rows=replace.' as message
from contracts
having bool_or(has_overlap) and count(*) filter (where starts_with_several) <= 0.5 * count(*) and count(*) filter (where has_group) <= 0.05 * count(*)
union all
select 'repeated_rows' as warning, 'policies' as subject,
    'The policies have ' || {{ counted('row_count', 'duplicate row') }} || ', such as row ' || cast(row_number as string) || ' of contract "' || contract_id
    || '". Each repeats another row in every column, and counts as one more vehicle, though most contracts have one. If they were exported twice, remove them.' as message
from {{ ref('ratehouse', 'repeated_rows') }}
union all
select replace(doubt, ' ', '_') as warning, 'policies' as subject,
    'In ' || {{ whole('count(distinct contract_id)') }} || ' of the contracts, such as "' || min_by(contract_id, row_number) || '" (row ' || cast(min(row_number) as string) || '), ' || case doubt
        when 'cancels nothing' then 'a cancellation lies on days that no row of its vehicle and coverage covers. It ends nothing there, and its premium stays. It must name the vehicle and the coverage that it ends.'
        when 'several terms' then 'terms without a vehicle id overlap, and each day counts once. If they are several vehicles, give each its vehicle_id.'
        else 'a negative premium lies on days that no row of its vehicle and coverage covers. It adds no exposure, and its premium stays.'
    end as message
from doubts
group by doubt
union all
select 'one_day_cancellations' as warning, 'policies' as subject,
    'Most cancellations end on the day they start, and so take away one day at most. A cancellation must run to the end of the term that it ends.' as message
from {{ ref('ratehouse', 'checked_policies') }}
where transaction_type = 'cancellation'
having count(*) filter (where end_date <= start_date) > 0.5 * count(*)
union all
select 'mixed_end_dates' as warning, 'policies' as subject,
    'Some terms end on the day that the next begins, and others on the day before. All are read as ' || case when covers_end_date then '' else 'not ' end
    || 'covering their end date. end_date_covered sets this.' as message
from {{ ref('ratehouse', 'policy_conventions') }}
where has_mixed_ends
union all
select 'old_snapshot' as warning, 'claims' as subject,
    'The last snapshot is of ' || cast(snapshots.last_date as string) || ', and exposure runs to ' || cast(book.valuation_date as string)
    || '. The claims between them are missing. Set valuation_date to the date of a snapshot.' as message
from snapshots
cross join {{ ref('ratehouse', 'book') }} as book
where {{ days_from('snapshots.last_date', 'book.valuation_date') }} > 31
union all
select 'payments_alone' as warning, 'claims' as subject,
    'A claim costs what has been paid on it, with no case reserve. Open claims cost more in the end than claim_costs shows, and only payment_date lets the tariff allow for that.' as message
from {{ ref('ratehouse', 'book') }}
where {{ setting('claim_rows') == 'payments' }} and claim_rows > 0
union all
select 'falling_triangle' as warning, 'triangles' as subject,
    'The cells of ' || {{ such_as('triangles', 'triangle') }} || ' mostly fall with age, and are read as cumulative. If they are the amounts of each period, set measure_values=incremental.' as message
from falling
having count(*) > 0
union all
select 'empty_written_premium' as warning, 'policies' as subject,
    'written_premium is empty on ' || {{ whole('count(*)') }} || ' of the new terms, such as row ' || cast(min(row_number) as string) || '. They earn nothing.' as message
from {{ ref('ratehouse', 'checked_policies') }}
where
    reason is null and written_premium is null and coalesce(transaction_type, 'new') in ('new', 'renewal')
    and (select conventions.has_written_premium from {{ ref('ratehouse', 'policy_conventions') }} as conventions)
having count(*) > 0
union all
select 'sentinel_dates' as warning, 'dates' as subject,
    cast(sentinel_dates as string) || ' rows have a date such as 9999-12-31 or 1900-01-01, which is read as empty.' as message
from {{ ref('ratehouse', 'book') }}
where sentinel_dates > 0
union all
select warning, subject, message from {{ ref('ratehouse', 'figure_warnings') }}
union all
select 'uneven_rejections' as warning, cut as subject, message from {{ ref('ratehouse', 'rejection_shares') }}
union all
select 'id_spellings' as warning, substr(message, 1, 10) as subject, message from {{ ref('ratehouse', 'id_mismatches') }}
union all
select 'unlisted_vehicle_type' as warning, 'vehicle_type' as subject,
    'vehicle_types does not list ' || {{ counted('count(*)', 'type') }} || ', such as "' || min(vehicle_type) || '". Such a type counts as a motor vehicle.' as message
from {{ ref('ratehouse', 'vehicle_spellings') }}
where not is_listed
having count(*) > 0
union all
select 'idle_exclusion' as warning, column_name || ' ' || value as subject,
    'The exclusion of ' || column_name || ' "' || value || '" takes out nothing.' as message
from {{ assumption('exclusions') }} as given
where reason not in (select risks.exclusion from {{ ref('ratehouse', 'risks') }} as risks where risks.exclusion is not null)
