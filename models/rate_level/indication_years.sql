{%- set weights = setting('year_weights') %}
{%- set loss_trend = setting_sql('loss_trend') %}

-- A claim counts only where its premium is known.
with experience as (
    select
        coverage,
        year,
        {% for measure in ['exposure', 'claim_count', 'ultimate_count', 'claim_cost', 'capped_cost'] -%}
        sum(case when earned_premium is not null then {{ measure }} end) as {{ measure }},
        {% endfor -%}
        sum(earned_premium) as earned_premium,
        sum(case when earned_premium is null then exposure else 0 end) as exposure_without_premium
    from {{ ref('ratehouse', 'contract_years') }}
    group by coverage, year
),

-- A row that carries its own claims counts in one year, whose middle it need not share.
middles as (
    select coverage, year, {{ ratio('sum(exposure * (month + 0.5))', '12 * sum(exposure)') }} as time
    from {{ ref('ratehouse', 'exposure_months') }}
    where {{ has_dated_row_claims() }}
    group by coverage, year
),

periods as (
    select
        experience.*,
        coalesce(middles.time, (experience.year + least(experience.year + 1, dates.valuation_time)) / 2) as middle_time,
        1 / seasons.cost_weight as season_factor,
        dates.accident_time,
        max(experience.year) over () - experience.year as years_back
    from experience
    inner join {{ rate_dates() }} as dates on experience.coverage = dates.coverage
    inner join {{ season_years() }} as seasons on {{ same('experience', 'seasons', ['coverage', 'year']) }}
    left join middles on {{ same('experience', 'middles', ['coverage', 'year']) }}
    where experience.earned_premium > 0 and experience.claim_cost is not null
),

years as (
    select coverage, {{ each_integer('first_year', 'last_year') }} as year
    from (
        select
            coverage, least(min(year), floor(min(accident_time))) as first_year,
            greatest(max(year), floor(max(accident_time))) + 1 as last_year
        from periods
        group by coverage
    ) as spans
),

{{ indexed_years() }},

indexed as (
    select
        periods.coverage, periods.year,
        {{ index_between('periods.middle_time', 'periods.accident_time') }} as index_factor
    from periods
    inner join indexed_years on periods.coverage = indexed_years.coverage
    group by periods.coverage, periods.year
),

factors as (
    select
        periods.*,
        levels.factor as on_level_factor,
        periods.accident_time - periods.middle_time as trend_years,
        power(
            1 + {{ setting_sql('premium_trend') }}, periods.accident_time - periods.middle_time
        ) as premium_trend_factor,
        periods.capped_cost / development.index_factor as reported_capped_cost,
        development.cost_factor as development_factor,
        coalesce(
            power(1 + {{ loss_trend }}, periods.accident_time - periods.middle_time),
            indexed.index_factor * case
                when {{ setting_sql('frequency_trend') }} = 'fitted'
                    then power(1 + coalesce(calendar.annual_trend, 0), periods.accident_time - periods.middle_time)
                else rates.frequency_trend / rates.frequency_season
            end
        ) * periods.season_factor as loss_trend_factor,
        rates.excess_load,
        1 + {{ setting_sql('claims_handling') }} as claims_handling_load,
        {% if weights -%}
        case periods.years_back
            {% for weight in weights | reverse -%}
            when {{ loop.index0 }} then {{ typed_literal(weight, 'number') }}
            {% endfor -%}
            else 0
        end
        {%- else -%}
        cast(null as double)
        {%- endif %} as given_weight
    from periods
    inner join indexed on {{ same('periods', 'indexed', ['coverage', 'year']) }}
    inner join {{ ref('ratehouse', 'on_level_factors') }} as levels
        on {{ same('periods', 'levels', ['coverage', 'year']) }} and levels.selected
    inner join {{ ref('ratehouse', 'year_development') }} as development
        on {{ same('periods', 'development', ['coverage', 'year']) }}
    inner join {{ ref('ratehouse', 'base_rates') }} as rates on periods.coverage = rates.coverage
    left join {{ ref('ratehouse', 'frequency_trends') }} as calendar
        on {{ same('periods', 'calendar', ['coverage', 'year']) }}
),

projected as (
    select
        *,
        earned_premium * on_level_factor * premium_trend_factor as projected_premium,
        reported_capped_cost * development_factor * loss_trend_factor * excess_load
        * claims_handling_load as projected_cost
    from factors
)

select
    coverage,
    year,
    exposure,
    earned_premium,
    on_level_factor,
    earned_premium * on_level_factor as on_level_premium,
    trend_years,
    premium_trend_factor,
    projected_premium,
    cast(claim_count as bigint) as claim_count,
    ultimate_count,
    claim_cost as reported_cost,
    reported_capped_cost as capped_cost,
    development_factor,
    reported_capped_cost * development_factor as developed_cost,
    loss_trend_factor,
    excess_load,
    claims_handling_load,
    projected_cost,
    projected_cost / projected_premium as loss_ratio,
    coalesce(
        {{ ratio(
            'coalesce(given_weight, projected_premium)',
            'sum(coalesce(given_weight, projected_premium)) over (partition by coverage)'
        ) }},
        0
    ) as weight,
    exposure_without_premium,
    season_factor
from projected
