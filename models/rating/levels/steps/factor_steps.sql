with numbers as (
    select factor, number, min(value) as value, sum(exposure) as exposure
    from {{ ref('ratehouse', 'factor_values') }}
    where
        is_quantity and {{ 'false' if rates_on_bands() else 'true' }}
        and factor not in (select given.factor from {{ assumption('places') }} as given)
        -- Whoever sets band_count has asked for bands.
        {% if var('band_count', none) is not none %}and treatment <> 'found band'{% endif %}
    group by factor, number
),

steps as (
    {{ call_udf('number_steps', {'numbers': ['number', 'value', 'exposure']}, keys=['factor']) }}
),

-- So has whoever fixes the relativity of a band.
banded as (
    select given.factor
    from {{ assumption('relativity_overrides') }} as given
    inner join {{ ref('ratehouse', 'factor_values') }} as known on given.factor = known.factor and given.level = known.band
    left join steps on {{ same('given', 'steps', ['factor', 'level']) }}
    where known.is_quantity and steps.level is null
)

select factor, level, lower_bound, upper_bound from steps
where factor not in (select banded.factor from banded)
