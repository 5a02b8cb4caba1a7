-- Over claims, coefficients average to 1 in every year; over levels, so do Norberg's and Gilde-Sundt's relativities.
select coverage, law as subject
from {{ ref('ratehouse', 'bonus_malus_coefficients') }}
group by coverage, law, method, years
having
    abs(
        sum(probability * coefficient)
        + coalesce(
            sum(case when claims = {{ setting('bonus_malus_claims') }} then probability_above * coefficient_above end),
            0
        )
        - 1
    )
    > 1e-6
union all
select coverage, scale as subject
from {{ ref('ratehouse', 'bonus_malus_levels') }}
group by coverage, scale
having
    abs(sum(stationary_share) - 1) > 1e-6
    or abs(sum(stationary_share * norberg_relativity) - 1) > 1e-4
    or abs(sum(stationary_share * gilde_sundt_relativity) - 1) > 1e-6
