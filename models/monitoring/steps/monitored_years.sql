{{ config(enabled=is_monitoring()) }}
{%- set price_year = 'year(' ~ tariff_valuation() ~ ')' %}

with periods as (
    select
        earned.coverage,
        earned.year,
        book.valuation_year - earned.year as years_back,
        {{ price_year }} as price_year
    from {{ ref('ratehouse', 'coverage_years') }} as earned
    cross join {{ ref('ratehouse', 'book') }} as book
    where earned.year >= coalesce({{ setting_sql('monitor_from') }}, 0)
),

years as (
    select coverage, {{ each_integer('first_year', 'last_year') }} as year
    from (
        select coverage, min(least(year, price_year)) as first_year, max(greatest(year, price_year)) as last_year
        from periods
        group by coverage
    ) as spans
),

{{ indexed_years() }},

indexed as (
    select
        periods.coverage, periods.year,
        {{ index_between('periods.price_year + 0.5', 'periods.year + 0.5') }} as price_level
    from periods
    inner join indexed_years on periods.coverage = indexed_years.coverage
    group by periods.coverage, periods.year
),

-- The tariff's own factors for the year that was as old then as this one is now.
developed as (
    select
        periods.coverage,
        periods.year,
        {% for factor in ['count_factor', 'cost_factor', 'growth_factor'] -%}
        min_by(own.{{ factor }}, own.year) as {{ factor }},
        {% endfor -%}
        bool_or(own.is_developed) as is_developed
    from periods
    inner join {{ tariff_table('year_development') }} as own
        on periods.coverage = own.coverage and periods.price_year - periods.years_back <= own.year
    group by periods.coverage, periods.year
)

select
    indexed.coverage,
    indexed.year,
    indexed.price_level,
    {% for factor in ['count_factor', 'cost_factor', 'growth_factor'] -%}
    case when developed.{{ factor }} > 0 then developed.{{ factor }} else 1 end as {{ factor }},
    {% endfor -%}
    coalesce(developed.is_developed, false) as is_developed
from indexed
left join developed on {{ same('indexed', 'developed', ['coverage', 'year']) }}
