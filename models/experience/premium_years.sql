{%- set first_day, last_day = 'make_date(cast(year as int), 1, 1)', 'make_date(cast(year as int), 12, 31)' %}

with book as (
    select valuation_date, valuation_year from {{ ref('ratehouse', 'book') }}
    where {{ any_row(ref('ratehouse', 'policy_conventions'), 'has_written_premium') }}
),

terms as (
    select
        policies.coverage,
        policies.start_date,
        policies.end_date,
        coalesce(year(policies.start_date), policies.year, book.valuation_year) as first_year,
        book.valuation_date,
        sum(policies.written_premium) as written_premium
    from {{ ref('ratehouse', 'checked_policies') }} as policies
    cross join book
    where
        policies.reason is null and not policies.is_booked_later and policies.written_premium <> 0
        and not coalesce(policies.start_date > book.valuation_date, policies.year > book.valuation_year, false)
    group by all
),

term_years as (
    select
        *,
        {{ each_integer('first_year', 'least(coalesce(year(end_date), first_year), year(valuation_date))') }} as year
    from terms
),

-- A row without dates is earned within its year.
years as (
    select
        coverage,
        year,
        sum(case when year = first_year then written_premium else 0 end) as written_premium,
        sum(written_premium * coalesce({{ ratio(
            days_from('greatest(start_date, ' ~ first_day ~ ')', 'least(end_date, valuation_date, ' ~ last_day ~ ')')
            ~ ' + 1',
            days_from('start_date', 'end_date') ~ ' + 1'
        ) }}, 1)) as earned_premium,
        sum(written_premium * coalesce({{ ratio(
            days_from('least(end_date, valuation_date, ' ~ last_day ~ ')', 'end_date'),
            days_from('start_date', 'end_date') ~ ' + 1'
        ) }}, 0)) as unearned_premium
    from term_years
    group by coverage, year
),

excluded as (
    select risks.coverage, risks.year, sum(risks.earned_premium) as earned_premium
    from {{ ref('ratehouse', 'risks') }} as risks
    cross join book
    where risks.exclusion is not null
    group by risks.coverage, risks.year
)

select
    years.coverage,
    years.year,
    years.written_premium,
    years.earned_premium,
    years.unearned_premium,
    coalesce(excluded.earned_premium, 0) as excluded_premium
from years
left join excluded on {{ same('years', 'excluded', ['coverage', 'year']) }}
