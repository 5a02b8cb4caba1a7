{%- set term = 'years.term_months / 12' %}
{%- set change_time = in_years('levels.effective_date') %}
{%- set has_changes = has_rows('rate_changes') %}

with levels as (
    select * from {{ rate_levels() }} as levels
),

years as (
    select
        earned.*,
        dates.term_months,
        dates.has_dates,
        least(earned.year + 1, dates.valuation_time) as end_time
    from (
        select coverage, year, sum(earned_premium) as earned_premium from {{ ref('ratehouse', 'cell_years') }}
        group by coverage, year
    ) as earned
    inner join {{ rate_dates() }} as dates on earned.coverage = dates.coverage
    where earned.earned_premium > 0
),

parallelograms as (
    select
        {{ listed(['coverage', 'year', 'earned_premium', 'has_dates'], 'years') }}
        coalesce(max_by(levels.level, levels.effective_date), 1) as current_level,
        1 + coalesce(sum(
            levels.level * levels.change / (1 + levels.change)
            * (
                {{ earned_since('years.end_time - ' ~ change_time, term) }}
                - {{ earned_since('years.year - ' ~ change_time, term) }}
            )
            / (years.end_time - years.year)
        ), 0) as average_level
    from years
    left join levels on years.coverage = levels.coverage
    group by years.coverage, years.year, years.earned_premium, years.has_dates
),

-- Without a change there is no need to read the policies again.
terms as (
    select
        {{ listed(['coverage', 'year', 'term_time', 'earned_premium'], 'premiums') }}
        coalesce(max_by(levels.level, levels.effective_date), 1) as level
    from (select * from {{ ref('ratehouse', 'term_premiums') }} where {{ has_changes }}) as premiums
    left join levels on premiums.coverage = levels.coverage and premiums.term_time + 0.000001 >= {{ change_time }}
    group by premiums.coverage, premiums.year, premiums.term_time, premiums.earned_premium
),

methods as (
    select coverage, year, 'parallelogram' as method, earned_premium, current_level, average_level, has_dates
    from parallelograms
    union all
    select
        years.coverage,
        years.year,
        'policy_dates' as method,
        years.earned_premium,
        years.current_level,
        coalesce({{ ratio(
            'sum(terms.earned_premium)',
            'sum(terms.earned_premium'
            ~ ' / case when terms.term_time is null then years.average_level else terms.level end)'
        ) }}, years.average_level) as average_level,
        years.has_dates
    from parallelograms as years
    left join terms on {{ same('years', 'terms', ['coverage', 'year']) }}
    where years.has_dates
    group by years.coverage, years.year, years.earned_premium, years.current_level, years.average_level, years.has_dates
)

select
    coverage,
    year,
    method,
    current_level / average_level as factor,
    current_level,
    average_level,
    earned_premium,
    earned_premium * current_level / average_level as on_level_premium,
    method = case when has_dates then {{ setting_sql('on_level_method') }} else 'parallelogram' end as selected
from methods
