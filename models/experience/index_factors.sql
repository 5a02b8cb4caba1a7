{{ config(post_hook="{{ refuse_problems(this) }}") }}

with coverages as (
    select cost_coverage as coverage, min(year) as first_year from {{ ref('ratehouse', 'placed_claims') }}
    group by cost_coverage
),

years as (
    select
        coverages.coverage,
        coverages.first_year,
        book.valuation_year,
        book.tariff_year,
        {{ each_integer(
            'least(coverages.first_year, book.tariff_year)', 'greatest(book.valuation_year, book.tariff_year)'
        ) }} as year
    from coverages
    cross join {{ ref('ratehouse', 'book') }} as book
),

{{ indexed_years() }},

levels as (
    select
        *,
        sum(ln(1 + growth)) over (partition by coverage order by year) as log_level
    from indexed_years
)

select
    coverage,
    year,
    growth,
    exp(
        max(case when year = valuation_year then log_level end) over (partition by coverage) - log_level
    ) as to_valuation_year,
    exp(
        max(case when year = tariff_year then log_level end) over (partition by coverage) - log_level
    ) as to_tariff_year,
    is_indexed,
    year > {{ 'year(' ~ tariff_valuation() ~ ')' if is_monitoring() else 'valuation_year' }}
    and missing_index is not null as is_extrapolated,
    case
        -- Monitoring takes the tariff's index, which seldom reaches the later years.
        when
            year > least(first_year, tariff_year) and year <= valuation_year and missing_index is not null
            and {{ not is_monitoring() }}
            then {{ note('gap_in_index', index='missing_index', earlier='year - 1', year='year') }}
    end as problem
from levels
