{{ config(materialized='view') }}

-- A row that is shorter than a term, and follows another without a gap, is part of a term that began earlier.
with policy_rows as (
    select
        policies.contract_id,
        policies.coverage,
        policies.start_date,
        max(coalesce(policies.end_date, date '2199-12-31')) as end_date,
        bool_or(policies.transaction_type in ('new', 'renewal')) as is_opening
    from {{ ref('ratehouse', 'checked_policies') }} as policies
    where policies.reason is null and not policies.is_booked_later and policies.start_date is not null
    group by policies.contract_id, policies.coverage, policies.start_date
),

marked as (
    select
        policy_rows.*,
        coalesce(
            policy_rows.is_opening,
            {{ days_from('policy_rows.start_date', 'policy_rows.end_date') }} + 5 >= dates.term_months * 30.4375
            or policy_rows.start_date > {{ add_days('max(policy_rows.end_date) over earlier', 1) }},
            true
        ) as opens_term
    from policy_rows
    inner join {{ rate_dates() }} as dates on policy_rows.coverage = dates.coverage
    window earlier as (
        partition by policy_rows.contract_id, policy_rows.coverage order by policy_rows.start_date
        rows between unbounded preceding and 1 preceding
    )
),

earning as (
    select
        situations.contract_id,
        situations.coverage,
        situations.home_year as year,
        case when situations.is_dated then situations.row_start end as row_start,
        sum(case
            when overlap.days_held is null or situations.is_written then situations.earned_premium
            else situations.earned_premium * overlap.days_held
                / ({{ days_from('situations.first_day', 'situations.last_day') }} + 1)
        end) as earned_premium
    from {{ ref('ratehouse', 'situation_years') }} as situations
    left join {{ ref('ratehouse', 'overlapping_situations') }} as overlap
        on {{ same('situations', 'overlap', ['row_number', 'first_day']) }}
    where situations.exclusion = ''
    group by all
),

opened as (
    select
        {{ listed(['contract_id', 'coverage', 'year', 'row_start', 'earned_premium'], 'earning') }}
        {{ in_years('earning.row_start') }} as row_time,
        {{ in_years('coalesce(max(marked.start_date), earning.row_start)') }} as opening_time
    from earning
    semi join {{ ref('ratehouse', 'contract_years') }} as kept
        on {{ same('earning', 'kept', ['contract_id', 'coverage', 'year']) }}
    left join marked
        on
            {{ same('earning', 'marked', ['contract_id', 'coverage']) }} and marked.opens_term
            and earning.row_start >= marked.start_date
    group by {{ listed(['contract_id', 'coverage', 'year', 'row_start'], 'earning') }}earning.earned_premium
)

select
    opened.coverage,
    opened.year,
    -- Transactions name their renewals. Other rows renew on each anniversary.
    opened.opening_time + case
        when dates.has_transactions then 0
        else floor((opened.row_time - opened.opening_time) * 12 / dates.term_months + 0.001) * dates.term_months / 12
    end as term_time,
    sum(opened.earned_premium) as earned_premium
from opened
inner join {{ rate_dates() }} as dates on opened.coverage = dates.coverage
group by all
