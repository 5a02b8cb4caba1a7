with dispersions as (
    select
        cost_coverage as coverage,
        {{ cost_dispersion(
            'capped_cost', 'claims', 'case when counts_in_frequency then claims else 0 end'
        ) }} as dispersion
    from {{ ref('ratehouse', 'claim_costs') }}
    where fate = 'used'
    group by cost_coverage
),

years as (
    select
        years.*,
        -years.trend_years as time,
        years.exposure * seasons.count_weight as count_exposure,
        years.exposure * seasons.cost_weight as cost_exposure,
        years.ultimate_count * seasons.cost_weight / seasons.count_weight as cost_count,
        coalesce(dispersions.dispersion, 0) as dispersion,
        ln(development.index_factor) as log_index
    from {{ ref('ratehouse', 'indication_years') }} as years
    inner join {{ ref('ratehouse', 'year_development') }} as development
        on {{ same('years', 'development', ['coverage', 'year']) }}
    inner join {{ season_years() }} as seasons on {{ same('years', 'seasons', ['coverage', 'year']) }}
    left join dispersions on years.coverage = dispersions.coverage
),

{% set measures = {
    'frequency': ('ultimate_count', 'count_exposure', 'claim_count', '1'),
    'severity': ('developed_cost', 'cost_count', 'claim_count', 'dispersion'),
    'pure_premium': ('developed_cost', 'cost_exposure', 'claim_count', '1 + dispersion'),
    'average_premium': ('on_level_premium', 'exposure', 'exposure', 'cast(null as double)'),
} -%}
-- `noise` is the variance of the logarithm that chance gives a year of weight 1.
measured as (
    select
        {% for name in ['amount', 'volume', 'weight', 'noise'] -%}
        {% set position = loop.index0 -%}
        case measures.measure
            {% for measure, parts in measures.items() %}when '{{ measure }}' then {{ parts[position] }} {% endfor %}
        end as {{ name }},
        {% endfor -%}
        years.coverage, measures.measure, years.year, years.time, years.log_index
    from years
    cross join (values ('{{ measures | join("'), ('") }}')) as measures (measure)
),

points as (
    select coverage, measure, year, time, log_index, ln(amount / volume) as log_value, weight, noise from measured
    where amount > 0 and volume > 0 and weight > 0
),

centred as (
    select
        *,
        time - sum(weight * time) over whole / sum(weight) over whole as x,
        log_value - sum(weight * log_value) over whole / sum(weight) over whole as y
    from points
    window whole as (partition by coverage, measure)
),

lines as (
    select
        coverage,
        measure,
        count(*) as years,
        min(noise) as noise,
        sum(weight * x * x) as spread,
        sum(weight * x * y) / sum(weight * x * x) as slope,
        greatest(round(sum(weight * y * y) - power(sum(weight * x * y), 2) / sum(weight * x * x), 9), 0) as residual,
        exp((min_by(log_index, year) - max_by(log_index, year)) / (max(year) - min(year))) as index_growth
    from centred
    group by coverage, measure
    having count(*) > 1
),

calendar as (
    select coverage, min(annual_trend) as annual_trend from {{ ref('ratehouse', 'frequency_trends') }}
    where {{ setting_sql('frequency_trend') }} = 'fitted'
    group by coverage
),

-- The wider of what chance alone allows, and of what the years' scatter about the line shows.
bounded as (
    select
        lines.*,
        coalesce(calendar.annual_trend, 0) as frequency_growth,
        greatest(
            1.959964 * sqrt(lines.noise / lines.spread),
            {{ student_975('lines.years - 2') }}
            * sqrt({{ ratio('lines.residual', '(lines.years - 2) * lines.spread') }})
        ) as margin
    from lines
    left join calendar on lines.coverage = calendar.coverage
)

select
    coverage,
    measure,
    years,
    exp(slope) - 1 as annual_trend,
    exp(slope - margin) - 1 as lower_bound,
    case when slope + margin < 100 then exp(slope + margin) - 1 end as upper_bound,
    case
        when measure = 'average_premium' then {{ setting_sql('premium_trend') }}
        when measure = 'pure_premium'
            then coalesce({{ setting_sql('loss_trend') }}, index_growth * (1 + frequency_growth) - 1)
        when {{ setting_sql('loss_trend') }} is not null then null
        when measure = 'frequency' then frequency_growth
        else index_growth - 1
    end as assumed_trend
from bounded
