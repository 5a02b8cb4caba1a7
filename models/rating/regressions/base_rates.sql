with bases as (
    select
        rates.coverage,
        min(rates.base_frequency) as base_frequency,
        min(rates.base_premium) as base_premium,
        sum(cells.ultimate_cost - cells.excess_cost) as capped_cost,
        sum(cells.excess_cost) as excess_cost,
        sum(cells.ultimate_count) as claims
    from {{ ref('ratehouse', 'cell_rates') }} as rates
    inner join {{ ref('ratehouse', 'cells') }} as cells on {{ same('rates', 'cells', ['coverage', 'cell_id']) }}
    group by rates.coverage
),

calendar as (
    select
        trends.coverage,
        cast(1 as double) as by_none,
        max_by(trends.relativity, trends.year) as by_last_year,
        max_by(
            trends.fitted_relativity * power(1 + trends.annual_trend, book.tariff_year - trends.year), trends.year
        ) as by_fitted
    from {{ ref('ratehouse', 'frequency_trends') }} as trends
    cross join {{ ref('ratehouse', 'book') }} as book
    group by trends.coverage
),

-- What the book's days were worth, beyond as many average days.
seasons as (
    select
        years.coverage,
        sum(years.exposure * rates.frequency * (weights.count_weight - 1)) as claims,
        sum(years.exposure * rates.frequency * rates.severity * (weights.cost_weight - 1)) as cost
    from {{ ref('ratehouse', 'season_weights') }} as weights
    inner join {{ ref('ratehouse', 'contract_cells') }} as years
        on {{ same('weights', 'years', ['contract_id', 'coverage', 'year']) }}
    inner join {{ ref('ratehouse', 'cell_rates') }} as rates on {{ same('years', 'rates', ['coverage', 'cell_id']) }}
    group by years.coverage
),

rates as (
    select
        bases.coverage,
        bases.base_frequency,
        bases.base_premium / bases.base_frequency as base_severity,
        bases.base_premium,
        1
        + coalesce(
            {{ ratio('coalesce(pareto.expected_excess, bases.excess_cost)', 'bases.capped_cost') }}, 0
        ) as excess_load,
        case when pareto.expected_excess is null then 'experience' else 'pareto' end as excess_basis,
        coalesce(calendar.by_{{ setting('frequency_trend') }}, 1) as calendar_trend,
        coalesce(indices.to_tariff_year, 1) as index_trend,
        book.tariff_year,
        coalesce({{ ratio('bases.claims', 'bases.claims + seasons.claims') }}, 1) as frequency_season,
        coalesce({{ ratio('bases.capped_cost', 'bases.capped_cost + seasons.cost') }}, 1) as cost_season
    from bases
    cross join {{ ref('ratehouse', 'book') }} as book
    left join seasons on bases.coverage = seasons.coverage
    left join calendar on bases.coverage = calendar.coverage
    left join {{ ref('ratehouse', 'index_factors') }} as indices
        on bases.coverage = indices.coverage and book.valuation_year = indices.year
    left join {{ ref('ratehouse', 'large_loss_fits') }} as pareto
        on bases.coverage = pareto.coverage and pareto.basis = 'given' and {{ setting_sql('excess_load') }} = 'pareto'
)

select
    {{ listed(['coverage', 'base_frequency', 'base_severity', 'base_premium', 'excess_load', 'excess_basis']) }}
    calendar_trend * frequency_season as frequency_trend,
    index_trend * cost_season / frequency_season as cost_trend,
    tariff_year,
    calendar_trend * index_trend * cost_season as trend,
    frequency_season,
    cost_season / frequency_season as severity_season
from rates
