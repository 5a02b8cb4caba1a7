{#
    Continues a `with` clause that has `years`, of coverage and year. The last step, `indexed_years`, adds each year's
    `growth` over the one before. Past its last value, an index keeps its last growth.
#}
{% macro indexed_years() -%}
    growths as (
        select
            coverage, index_name, year,
            case when lag(year) over series = year - 1 then value / lag(value) over series - 1 end as growth
        from {{ assumption('inflation_indices') }} as given
        window series as (partition by coverage, index_name order by year)
    ),

    -- A coverage with indices of its own uses only those.
    applicable as (
        select
            years.coverage,
            years.year,
            growths.index_name,
            growths.growth,
            case when growths.growth is not null and growths.year <= years.year then growths.year end as known_year,
            growths.coverage is not null or count(growths.coverage) over (partition by years.coverage) = 0 as applies
        from years
        inner join growths on years.coverage = coalesce(growths.coverage, years.coverage)
    ),

    index_years as (
        select
            coverage, year, index_name,
            max_by(growth, known_year) as growth,
            coalesce(max(known_year) < year, true) as is_missing
        from applicable
        where applies
        group by coverage, year, index_name
    ),

    indexed_years as (
        select
            years.*,
            coalesce({{ 'avg' if setting('index_growth') == 'mean' else 'max' }}(index_years.growth), 0) as growth,
            min(case when index_years.is_missing then index_years.index_name end) as missing_index,
            count(index_years.index_name) > 0 as is_indexed
        from years
        left join index_years on {{ same('years', 'index_years', ['coverage', 'year']) }}
        group by all
    )
{%- endmacro %}

{# An aggregate over `indexed_years`: the index's growth between two times. A year's value stands at its middle. #}
{% macro index_between(start, end) -%}
    exp(sum(ln(1 + indexed_years.growth) * (
        {{ clamped(end ~ ' - indexed_years.year + 0.5', 0, 1) }}
        - {{ clamped(start ~ ' - indexed_years.year + 0.5', 0, 1) }}
    )))
{%- endmacro %}
