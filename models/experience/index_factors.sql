{{ config(post_hook="{{ refuse_problems(this) }}") }}

with indices as (
    select * from {{ assumption('inflation_indices') }} as given
),

coverages as (
    select cost_coverage as coverage, min(year) as first_year from {{ ref('ratehouse', 'placed_claims') }}
    group by cost_coverage
),

years as (
    select
        coverages.coverage,
        coverages.first_year,
        book.valuation_year,
        book.tariff_year,
        {{ each_integer('least(coverages.first_year, book.tariff_year)', 'greatest(book.valuation_year, book.tariff_year)') }} as year
    from coverages
    cross join {{ ref('ratehouse', 'book') }} as book
),

-- A coverage with indices of its own uses only those.
applicable as (
    select coverages.coverage, indices.index_name, indices.year, indices.value
    from coverages
    inner join indices on coverages.coverage = coalesce(indices.coverage, coverages.coverage)
    where indices.coverage is not null or coverages.coverage not in (select own.coverage from indices as own where own.coverage is not null)
),

growths as (
    select later.coverage, later.index_name, later.year, later.value / earlier.value - 1 as growth
    from applicable as later
    inner join applicable as earlier on {{ same('later', 'earlier', ['coverage', 'index_name']) }} and later.year = earlier.year + 1
),

-- Each index in each year, at its last known growth.
index_years as (
    select
        years.coverage,
        years.year,
        names.index_name,
        max_by(growths.growth, growths.year) as growth,
        coalesce(max(growths.year) < years.year, true) as is_missing
    from years
    inner join (select distinct coverage, index_name from applicable) as names on years.coverage = names.coverage
    left join growths on {{ same('names', 'growths', ['coverage', 'index_name']) }} and years.year >= growths.year
    group by years.coverage, years.year, names.index_name
),

combined as (
    select
        years.*,
        coalesce({{ 'avg' if setting('index_growth') == 'mean' else 'max' }}(index_years.growth), 0) as growth,
        min(case when index_years.is_missing then index_years.index_name end) as missing_index,
        count(index_years.index_name) > 0 as is_indexed
    from years
    left join index_years on {{ same('years', 'index_years', ['coverage', 'year']) }}
    group by all
),

levels as (
    select
        *,
        sum(ln(1 + growth)) over (partition by coverage order by year) as log_level
    from combined
)

select
    coverage,
    year,
    growth,
    exp(max(case when year = valuation_year then log_level end) over (partition by coverage) - log_level) as to_valuation_year,
    exp(max(case when year = tariff_year then log_level end) over (partition by coverage) - log_level) as to_tariff_year,
    is_indexed,
    year > valuation_year and missing_index is not null as is_extrapolated,
    case
        when year > least(first_year, tariff_year) and year <= valuation_year
            then 'inflation_indices: "' || missing_index || '" needs a value for both ' || cast(year - 1 as string)
                || ' and ' || cast(year as string) || ', which are inside the experience'
    end as problem
from levels
