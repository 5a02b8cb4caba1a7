{%- set tables = ref('ratehouse', 'term_relativities') %}

-- At the prices of the valuation year. Base rates are set so that the cells give back the book's claims and cost.
with shaped as (
    {{ with_relativities(ref('ratehouse', 'cells'), tables, rated_pairs(tables)) }}
),

bases as (
    select
        coverage,
        {{ ratio('nullif(sum(ultimate_count), 0)', 'sum(exposure * frequency_relativity)') }} as base_frequency,
        case when sum(ultimate_cost - excess_cost) > 0 then
            {{ ratio(
                'sum(ultimate_cost - excess_cost)', 'sum(exposure * frequency_relativity * severity_relativity)'
            ) }}
        end as base_premium,
        -- So that the capped part of the severity gives back the capped cost too.
        case when bool_and(excess_relativity = 1) then 1 else
            {{ ratio(
                'sum(exposure * frequency_relativity * severity_relativity / excess_relativity)',
                'sum(exposure * frequency_relativity * severity_relativity)'
            ) }}
        end as base_excess_relativity,
        sum(exposure) as coverage_exposure
    from shaped
    group by coverage
),

ordered as (
    select
        {{ listed(['coverage', 'cell_id', 'frequency_adjustment', 'severity_adjustment'], 'shaped') }}
        {{ listed(['frequency_relativity', 'severity_relativity', 'excess_relativity'], 'shaped') }}
        bases.base_frequency,
        bases.base_premium,
        bases.base_excess_relativity,
        {{ ratio(
            'sum(shaped.exposure) over up_to - sum(shaped.exposure) over alike / 2', 'bases.coverage_exposure'
        ) }} as position
    from shaped
    inner join bases on shaped.coverage = bases.coverage
    window
        up_to as (partition by shaped.coverage order by round(shaped.frequency_relativity, 6)),
        alike as (partition by shaped.coverage, round(shaped.frequency_relativity, 6))
)

select
    coverage,
    cell_id,
    frequency_adjustment,
    frequency_relativity,
    severity_adjustment,
    severity_relativity,
    excess_relativity,
    base_frequency,
    base_premium,
    base_excess_relativity,
    cast(
        dense_rank() over (partition by coverage order by least(9, floor(round(10 * position, 6)))) as bigint
    ) as tariff_class
from ordered
