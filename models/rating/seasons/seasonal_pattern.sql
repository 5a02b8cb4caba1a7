with exposures as (
    select
        months.coverage, months.month, {{ month_number('book.valuation_date') }} - months.month as age,
        sum(months.exposure) as exposure
    from {{ ref('ratehouse', 'exposure_months') }} as months
    cross join {{ ref('ratehouse', 'book') }} as book
    where not book.is_one_period
    group by all
),

dated as (
    select *, {{ month_number('occurrence_date') }} as month from {{ ref('ratehouse', 'claim_costs') }}
    where fate = 'used' and occurrence_date is not null
),

sides as (
    select coverage, month, report_date, claims, 0 as cost from dated
    where counts_in_frequency
    union all
    select cost_coverage as coverage, month, report_date, 0 as claims, capped_cost as cost from dated
),

claims as (
    select
        coverage,
        month,
        coalesce({{ month_number('report_date') }} - month, 0) as delay,
        {{ total('claims') }} as claims,
        cast(sum(cost) as double) as cost,
        cast(sum(cost * cost) as double) as squares
    from sides
    group by all
)

{{ call_udf(
    'seasonal_pattern',
    {'exposures': ['month', 'age', 'exposure'], 'claims': ['month', 'delay', 'claims', 'cost', 'squares']},
    keys=['coverage']
) }}
