{%- set columns = {
    'factor': 'string', 'level': 'string', 'lower_bound': 'double', 'upper_bound': 'double',
    'second_factor': 'string', 'second_level': 'string', 'second_lower_bound': 'double', 'second_upper_bound': 'double',
} %}
{%- set third = {
    'third_factor': 'string', 'third_level': 'string', 'third_lower_bound': 'double', 'third_upper_bound': 'double',
    'third_position': 'bigint',
} %}
{%- set ends = {'lower_bound': 'min', 'upper_bound': 'max', 'relativity_lower': 'min', 'relativity_upper': 'max'} %}
{%- set is_single = "second_factor is null and term <> '" ~ cell_term() ~ "'" %}

with merged as (
    select
        coverage, target, term, factor,
        rate_level as level,
        {% for column, end in ends.items() -%}
        case when count({{ column }}) = count(*) then {{ end }}({{ column }}) end as {{ column }},
        {% endfor -%}
        {% for column in ['relativity', 'excess_relativity', 'latitude', 'longitude', 'note', 'note_code'] -%}
        min({{ column }}) as {{ column }},
        {% endfor -%}
        sum(exposure) as exposure,
        min(position) as first_position
    from {{ ref('ratehouse', 'term_relativities') }}
    where {{ is_single }}
    group by coverage, target, term, factor, rate_level
),

bases as (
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
    coverage, target, term, factor, level, lower_bound, upper_bound,
    {% for column, type in (columns.items() | list)[4:] %}cast(null as {{ type }}) as {{ column }}, {% endfor %}
    exposure, relativity, relativity_lower, relativity_upper,
    cast(row_number() over (partition by coverage, target, term order by first_position) as bigint) as position,
    cast(null as bigint) as second_position,
    latitude, longitude, note, excess_relativity, note_code
    {% for column, type in third.items() %}, cast(null as {{ type }}) as {{ column }}{% endfor %}
from merged
union all
select
    {{ listed(['coverage', 'target', 'term'] + columns | list) }}
    exposure, relativity, relativity_lower, relativity_upper, position, second_position, latitude, longitude, note,
    excess_relativity, note_code, {{ third | join(', ') }}
from {{ ref('ratehouse', 'term_relativities') }}
where not ({{ is_single }})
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
    {% for column in third %}, null as {{ column }}{% endfor %}
from bases
inner join exposures on bases.coverage = exposures.coverage
where bases.rate is not null
