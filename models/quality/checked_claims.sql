{%- set is_payments = setting('claim_rows') == 'payments' %}
{%- set as_at = 'payment_date' if is_payments else 'snapshot_date' %}
{%- set claim = ['claim_id', 'coverage', 'occurrence_year', 'snapshot_date'] %}

with claims as (
    select
        row_number,
        claim_id,
        contract_id,
        vehicle_id,
        coalesce(coverage, 'all') as coverage,
        occurrence_date,
        cast(coalesce(year(occurrence_date), occurrence_year) as bigint) as occurrence_year,
        case when not {{ is_sentinel('report_date') }} then report_date end as report_date,
        case when not {{ is_sentinel('settlement_date') }} then settlement_date end as settlement_date,
        coalesce({{ is_sentinel('report_date') }} or {{ is_sentinel('settlement_date') }}, false) as has_sentinel,
        amount,
        coalesce(recovery, 0) as recovery,
        liability,
        status,
        coalesce(flat_rate, false) as flat_rate,
        nature,
        snapshot_date,
        paid,
        payment_date,
        format_error
    from {{ ref('ratehouse', 'input_claims') }}
),

coverages as (
    select
        coverage,
        count(liability) > 0 as has_liability,
        count(report_date) > 0 as has_report_dates
    from claims
    group by coverage
),

checked as (
    select
        claims.*,
        case
            when claims.format_error is not null then claims.format_error
            when claims.occurrence_year is null then {{ fault('empty_cell', 'occurrence_date') }}
            when claims.occurrence_year not between 1901 and 2199
                then {{ fault('sentinel_year', 'occurrence_date', 'claims.occurrence_year') }}
            {{ when_stray('occurrence_date', 'claims.occurrence_date', 'conventions.', 'valuation_date') }}
            {{ when_stray(
                'occurrence_year',
                'case when claims.occurrence_date is null then ' ~ middle_of('claims.occurrence_year') ~ ' end',
                'conventions.', 'valuation_date', 'claims.occurrence_year'
            ) }}
            when conventions.has_histories and claims.claim_id is null then {{ fault('empty_cell', 'claim_id') }}
            when conventions.has_{{ 'payment_dates' if is_payments else 'snapshots' }}
                and coalesce({{ is_sentinel('claims.' ~ as_at) }}, true)
                then {{ fault('undated_entry', as_at) }}
            when claims.amount is null and coalesce(claims.status, '') <> 'closed_without_payment'
                then {{ fault('empty_cell', 'amount') }}
            when claims.status not in ('open', 'closed', 'closed_without_payment')
                then {{ fault('unknown_status', 'status', 'claims.status') }}
            when claims.liability not between 0 and 1 then {{ fault('not_a_share', 'liability') }}
            when claims.liability is null and coverages.has_liability
                and coalesce(claims.status, '') <> 'closed_without_payment'
                then {{ fault('no_liability', 'liability') }}
            when claims.report_date is null and coverages.has_report_dates
                then {{ fault('no_report_date', 'report_date') }}
            {% for column in ['report_date', 'settlement_date', as_at] -%}
            when claims.{{ column }}
                < coalesce(claims.occurrence_date, make_date(cast(claims.occurrence_year as int), 1, 1))
                then {{ fault('before_occurrence', column) }}
            {{ when_stray(column, 'claims.' ~ column, 'conventions.', 'valuation_date') }}
            {% endfor %}
        end as row_reason
    from claims
    inner join coverages on claims.coverage = coverages.coverage
    cross join {{ ref('ratehouse', 'claim_conventions') }} as conventions
),

repeated as (
    select {{ quick_hash(claim) }} as claim_hash
    from checked
    where claim_id is not null and {{ not is_payments }}
    group by all
    having count(*) > 1
),

-- The dearest copy stays, so that neither the order of rows nor a stale copy makes the tariff cheaper.
copies as (
    select
        row_number,
        first_value(row_number) over (
            partition by claim_id, contract_id, coverage, occurrence_year, occurrence_date, snapshot_date
            order by
                amount desc nulls last, recovery asc, liability desc nulls last, flat_rate desc, status asc nulls last,
                report_date asc nulls last, settlement_date asc nulls last, vehicle_id asc nulls last,
                nature asc nulls last, paid desc nulls last, row_number asc
        ) as kept_row,
        coalesce(
            min(amount) over claim <> max(amount) over claim
            or min(payment_date) over claim <> max(payment_date) over claim,
            false
        ) as differs
    from checked
    where
        claim_id is not null and row_reason is null
        and {{ quick_hash(claim) }} in (select repeated.claim_hash from repeated)
    window claim as (partition by claim_id, contract_id, coverage, occurrence_year, occurrence_date, snapshot_date)
)

select
    checked.row_number,
    checked.claim_id,
    checked.contract_id,
    checked.vehicle_id,
    checked.coverage,
    checked.occurrence_date,
    checked.occurrence_year,
    checked.report_date,
    checked.settlement_date,
    checked.has_sentinel,
    checked.amount,
    checked.recovery,
    checked.liability,
    checked.status,
    checked.flat_rate,
    checked.nature,
    checked.{{ as_at }} as as_at,
    checked.paid,
    coalesce(copies.kept_row <> checked.row_number and copies.differs, false) as is_other_amount,
    case
        when copies.kept_row <> checked.row_number and copies.differs
            then {{ fault('differing_claim', 'claim_id', 'copies.kept_row') }}
        when copies.kept_row <> checked.row_number then {{ fault('duplicate_claim', 'claim_id', 'copies.kept_row') }}
        else checked.row_reason
    end as reason
from checked
left join copies on checked.row_number = copies.row_number
