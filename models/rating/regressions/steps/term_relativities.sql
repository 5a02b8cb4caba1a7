{%- set second = {
    'factor': 'string', 'level': 'string', 'lower_bound': 'double', 'upper_bound': 'double', 'position': 'bigint'
} %}

with singles as (
    select
        *,
        bool_or(note_code is null or note_code not in ('not_in_model', 'control'))
            over (partition by coverage, target, factor) as is_rated
    from {{ ref('ratehouse', 'relativities') }}
)

select
    singles.coverage,
    singles.target,
    {{ term_name('singles.factor', 'null', 'null') }} as term,
    singles.factor,
    singles.level,
    levels.lower_bound,
    levels.upper_bound,
    levels.position,
    {% for column, type in second.items() %}cast(null as {{ type }}) as second_{{ column }}, {% endfor %}
    singles.exposure,
    singles.relativity,
    case when singles.note_code = 'overridden' then null else singles.lower_bound end as relativity_lower,
    case when singles.note_code = 'overridden' then null else singles.upper_bound end as relativity_upper,
    levels.latitude,
    levels.longitude,
    singles.note,
    singles.excess_relativity,
    singles.note_code,
    {% for column, type in second.items() %}cast(null as {{ type }}) as third_{{ column }}, {% endfor %}
    singles.rate_level
from singles
inner join {{ ref('ratehouse', 'rating_levels') }} as levels on {{ same('singles', 'levels', ['factor', 'level']) }}
where singles.is_rated

union all

select
    coverage,
    target,
    {{ term_name('factor', 'second_factor', 'third_factor') }} as term,
    {{ listed(second) }}
    {% for column in second %}second_{{ column }}, {% endfor %}
    exposure,
    relativity,
    relativity_lower,
    relativity_upper,
    null as latitude,
    null as longitude,
    null as note,
    1 as excess_relativity,
    null as note_code,
    {% for column in second %}third_{{ column }}, {% endfor %}
    level as rate_level
from {{ fitted('pairs') }} as pairs

union all

select
    adjustments.coverage,
    adjustments.target,
    '{{ cell_term() }}' as term,
    'cell_id' as factor,
    cast(adjustments.cell_id as string) as level,
    null as lower_bound,
    null as upper_bound,
    adjustments.cell_id as position,
    {% for column in second %}null as second_{{ column }}, {% endfor %}
    cells.exposure,
    adjustments.relativity,
    null as relativity_lower,
    null as relativity_upper,
    null as latitude,
    null as longitude,
    null as note,
    1 as excess_relativity,
    null as note_code,
    {% for column in second %}null as third_{{ column }}, {% endfor %}
    null as rate_level
from {{ fitted('adjustments', ['frequency']) }} as adjustments
inner join {{ ref('ratehouse', 'cells') }} as cells on {{ same('adjustments', 'cells', ['coverage', 'cell_id']) }}
