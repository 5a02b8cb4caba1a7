with quantities as (
    select
        factor,
        value,
        number,
        first_value(value) over (partition by factor, number order by length(value), value) as spelling
    from {{ ref('ratehouse', 'factor_values') }}
    where
        is_quantity and {{ 'false' if rates_on_bands() else 'true' }}
        and factor not in (select given.factor from {{ assumption('places') }} as given)
        -- Whoever sets band_count has asked for bands.
        {% if var('band_count', none) is not none %}and treatment <> 'found band'{% endif %}
),

numbers as (
    select
        quantities.factor, given.coverage, quantities.number, min(quantities.spelling) as value,
        round(sum(given.exposure), 6) as exposure
    from quantities
    inner join {{ ref('ratehouse', 'coverage_values') }} as given
        on {{ same('quantities', 'given', ['factor', 'value']) }}
    group by quantities.factor, given.coverage, quantities.number
),

given_levels as (
    select factor, level from {{ assumption('relativity_overrides') }} as given
    union all
    select factor, level from {{ assumption('current_tariff') }} as given
),

-- A band's name reads as a range too, and asks for that band.
named as (
    select given_levels.factor, given_levels.level, cast(null as double) as cut from given_levels
    anti join {{ ref('ratehouse', 'factor_values') }} as known
        on given_levels.factor = known.factor and given_levels.level = known.band
    -- The tariff that the fit starts from keeps its steps.
    union all
    select factor, null as level, lower_bound as cut from {{ prior_sides() }} as sides
    where lower_bound is not null
    union all
    select distinct known.factor, null as level, known.band_start as cut
    from {{ ref('ratehouse', 'factor_values') }} as known
    inner join {{ assumption('current_tariff') }} as given on known.factor = given.factor and known.band = given.level
    where known.band_start is not null and {{ setting('start_from') == 'current_tariff' }}
)

{{ call_udf(
    'coverage_steps', {'numbers': ['coverage', 'number', 'value', 'exposure'], 'named': ['level', 'cut']},
    keys=['factor']
) }}
