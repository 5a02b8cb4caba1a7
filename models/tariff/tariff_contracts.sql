with aimed as (
    select
        limits.*,
        coalesce(limits.last_day >= book.valuation_date, false) as in_force,
        book.has_premium,
        limits.commercial_premium * renewal.base_rate_factor as aimed_premium
    from {{ renewal_limits() }} as limits
    cross join {{ ref('ratehouse', 'renewal_level') }} as renewal
    cross join {{ ref('ratehouse', 'book') }} as book
)

select
    contract_id,
    coverage,
    segment,
    in_force,
    vehicles,
    prior_frequency,
    z,
    coefficient,
    frequency,
    vehicles * frequency as expected_count,
    prior_premium,
    pure_premium,
    commercial_premium,
    total_premium,
    case when has_premium then current_premium end as current_premium,
    case
        when aimed_premium is not null then {{ clamped('aimed_premium', 'least_premium', 'cap_premium') }}
    end as renewal_premium,
    case
        when aimed_premium is null then null
        when greatest(aimed_premium, minimum) > cap_premium + 0.000001 then 'max_increase'
        when greatest(aimed_premium, minimum) < floor_premium - 0.000001 then 'max_decrease'
        when aimed_premium < minimum - 0.000001 then 'minimum_premium'
    end as renewal_limit,
    prior_commercial_premium
from aimed
