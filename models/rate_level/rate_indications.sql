with experience as (
    select
        coverage,
        {% for measure in ['exposure', 'earned_premium', 'on_level_premium', 'projected_premium'] %}
        sum({{ measure }}) as {{ measure }},
        {% endfor %}
        {{ total('claim_count') }} as claim_count,
        sum(weight * loss_ratio) as loss_ratio
    from {{ ref('ratehouse', 'indication_years') }}
    where weight > 0
    group by coverage
),

-- Without a known change, the present rates are taken to be a year old.
periods as (
    select
        experience.coverage,
        dates.effective_date,
        dates.term_months,
        dates.accident_time,
        greatest(
            coalesce({{ in_years('dates.effective_date') }} - {{ in_years('changes.last_change') }}, 1), 0
        ) as years_since_change
    from experience
    inner join {{ rate_dates() }} as dates on experience.coverage = dates.coverage
    left join (
        select coverage, max(effective_date) as last_change from {{ rate_levels() }} as levels
        group by coverage
    ) as changes on experience.coverage = changes.coverage
),

years as (
    select coverage, {{ each_integer('floor(accident_time - years_since_change)', 'floor(accident_time) + 1') }} as year
    from periods
),

{{ indexed_years() }},

indexed as (
    select
        periods.coverage,
        {{ index_between(
            'periods.accident_time - periods.years_since_change', 'periods.accident_time'
        ) }} as index_factor
    from periods
    inner join indexed_years on periods.coverage = indexed_years.coverage
    group by periods.coverage
),

calendar as (
    select coverage, min(annual_trend) as annual_trend from {{ ref('ratehouse', 'frequency_trends') }}
    where {{ setting_sql('frequency_trend') }} = 'fitted'
    group by coverage
),

loaded as (
    select
        experience.*,
        {{ listed(['effective_date', 'term_months', 'accident_time', 'years_since_change'], 'periods') }}
        loadings.fixed_cost * experience.exposure / experience.projected_premium as fixed_expense_ratio,
        loadings.variable_cost + loadings.commission as variable_expense_ratio,
        loadings.profit,
        least(1, sqrt(experience.claim_count / {{ setting_sql('full_credibility_claims') }})) as credibility,
        coalesce(
            power(1 + {{ setting_sql('loss_trend') }}, periods.years_since_change),
            indexed.index_factor * power(1 + coalesce(calendar.annual_trend, 0), periods.years_since_change)
        ) / power(1 + {{ setting_sql('premium_trend') }}, periods.years_since_change) - 1 as complement
    from experience
    inner join periods on experience.coverage = periods.coverage
    inner join indexed on experience.coverage = indexed.coverage
    inner join {{ ref('ratehouse', 'coverage_loadings') }} as loadings on experience.coverage = loadings.coverage
    left join calendar on experience.coverage = calendar.coverage
),

indicated as (
    select
        *,
        {{ needed_change(
            'loss_ratio', 'fixed_expense_ratio', 1, '(1 - variable_expense_ratio - profit)'
        ) }} as indicated_change
    from loaded
)

select
    coverage,
    effective_date,
    term_months,
    {{ month_start('cast(floor(accident_time * 12 + 0.000001) as bigint)') }} as average_accident_month,
    exposure,
    earned_premium,
    on_level_premium,
    projected_premium,
    loss_ratio * projected_premium as projected_cost,
    loss_ratio,
    fixed_expense_ratio,
    variable_expense_ratio,
    profit,
    indicated_change,
    {{ ratio('projected_premium', 'exposure') }} as current_average_premium,
    {{ ratio(
        '(loss_ratio + fixed_expense_ratio) * projected_premium', 'exposure * (1 - variable_expense_ratio - profit)'
    ) }} as indicated_average_premium,
    claim_count,
    credibility,
    years_since_change,
    complement,
    credibility * indicated_change + (1 - credibility) * complement as weighted_change
from indicated
-- depends_on: {{ ref('ratehouse', 'pricing_gate') }}
