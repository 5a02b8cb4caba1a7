{%- set columns = {
    'factor': 'string', 'level': 'string', 'lower_bound': 'double', 'upper_bound': 'double',
    'second_factor': 'string', 'second_level': 'string', 'second_lower_bound': 'double', 'second_upper_bound': 'double',
} %}

with bases as (
    select coverage, 'frequency' as target, base_frequency * frequency_trend as rate
    from {{ ref('ratehouse', 'base_rates') }}
    union all
    select coverage, 'severity' as target, base_severity * cost_trend as rate from {{ ref('ratehouse', 'base_rates') }}
),

exposures as (
    select rates.coverage, sum(cells.exposure) as exposure, min(rates.base_excess_relativity) as base_excess_relativity
    from {{ ref('ratehouse', 'cell_rates') }} as rates
    inner join {{ ref('ratehouse', 'cells') }} as cells on {{ same('rates', 'cells', ['coverage', 'cell_id']) }}
    group by rates.coverage
)

select
    {{ listed(['coverage', 'target', 'term'] + columns | list) }}
    exposure, relativity, relativity_lower, relativity_upper, position, second_position, latitude, longitude, note,
    excess_relativity, note_code
from {{ ref('ratehouse', 'term_relativities') }}
union all
select
    bases.coverage,
    bases.target,
    'base' as term,
    {% for column, type in columns.items() %}cast(null as {{ type }}) as {{ column }}, {% endfor %}
    exposures.exposure,
    bases.rate as relativity,
    null as relativity_lower,
    null as relativity_upper,
    1 as position,
    null as second_position,
    null as latitude,
    null as longitude,
    null as note,
    case
        when bases.target = 'severity' then coalesce(exposures.base_excess_relativity, 1) else 1
    end as excess_relativity,
    null as note_code
from bases
inner join exposures on bases.coverage = exposures.coverage
where bases.rate is not null
