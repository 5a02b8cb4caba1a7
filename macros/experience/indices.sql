{#
    Continues a `with` clause that has `years`, of coverage and year. The last step, `indexed_years`, adds each year's
    `growth` over the one before. Past its last value, an index keeps its last growth.
#}
{% macro indexed_years() -%}
    indices as (
        select * from {{ assumption('inflation_indices') }} as given
    ),

    -- A coverage with indices of its own uses only those.
    applicable as (
        select coverages.coverage, indices.index_name, indices.year, indices.value
        from (select distinct coverage from years) as coverages
        inner join indices on coverages.coverage = coalesce(indices.coverage, coverages.coverage)
        where
            indices.coverage is not null
            or coverages.coverage not in (select own.coverage from indices as own where own.coverage is not null)
    ),

    growths as (
        select later.coverage, later.index_name, later.year, later.value / earlier.value - 1 as growth
        from applicable as later
        inner join applicable as earlier
            on {{ same('later', 'earlier', ['coverage', 'index_name']) }} and later.year = earlier.year + 1
    ),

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
