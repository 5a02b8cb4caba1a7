{{ config(materialized='view') }}

with marked as (
    {{ row_starts(ref('ratehouse', 'coverage_terms'), 'terms.term_months') }}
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
