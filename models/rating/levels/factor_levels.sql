with known as (
    select
        *,
        treatment = 'found band'
        and factor in (select given.factor from {{ assumption('places') }} as given) as is_place,
        min(number) over (partition by factor) as least_number
    from {{ ref('ratehouse', 'factor_values') }}
)

select
    known.factor,
    known.value,
    case when known.is_place then known.value else coalesce(steps.level, known.band) end as level,
    case
        when steps.level is not null then coalesce(steps.lower_bound, known.least_number)
        when not known.is_place then known.band_start
    end as lower_bound,
    case
        when steps.level is not null then 'found step' when known.is_place then 'as it came' else known.treatment
    end as treatment,
    known.exposure,
    known.band
from known
left join {{ ref('ratehouse', 'factor_steps') }} as steps
    on
        known.factor = steps.factor and known.is_quantity
        and coalesce(known.number >= steps.lower_bound, true) and coalesce(known.number < steps.upper_bound, true)
