with cells as (
    select
        {{ listed(level_columns(), 'cells') }}
        years.coverage,
        years.year,
        years.exposure,
        years.ultimate_count,
        years.exposure * rates.frequency as expected_count,
        years.ultimate_cost - years.excess_cost as ultimate_capped_cost,
        years.exposure * rates.frequency * rates.capped_severity as expected_cost
    from {{ ref('ratehouse', 'cell_years') }} as years
    inner join {{ ref('ratehouse', 'cell_rates') }} as rates on {{ same('years', 'rates', ['coverage', 'cell_id']) }}
    inner join {{ ref('ratehouse', 'cells') }} as cells on {{ same('years', 'cells', ['coverage', 'cell_id']) }}
)

{% set measures = ['exposure', 'ultimate_count', 'expected_count', 'ultimate_capped_cost', 'expected_cost'] %}
select
    coverage,
    factor,
    level,
    year,
    {% for measure in measures %}sum({{ measure }}) as {{ measure }}, {% endfor %}
    {{ ratio('sum(ultimate_count)', 'sum(expected_count)') }} as count_ratio,
    {{ ratio('sum(ultimate_capped_cost)', 'sum(expected_cost)') }} as cost_ratio
from ({{ by_factor('cells', ['coverage', 'year'] + measures) }}) as levels
group by coverage, factor, level, year
