-- Within a class, only the variance that the factors leave is still to be learned from claims.
with laws as (
    select
        classes.coverage,
        classes.tariff_class,
        laws.law,
        classes.frequency as p,
        laws.a,
        case when laws.law = 'poisson' then 0 else coalesce(classes.frequency / fits.shape, 0) end as b
    from {{ ref('ratehouse', 'tariff_classes') }} as classes
    inner join {{ ref('ratehouse', 'count_law_tests') }} as laws
        on classes.coverage = laws.coverage and laws.method = 'maximum_likelihood'
    inner join {{ risk_shapes() }} as fits on classes.coverage = fits.coverage
),

result as (
    {{ call_udf(
        'bonus_malus_tables', {'laws': ['p', 'a', 'b']},
        keys=['coverage', 'tariff_class', 'law'], options=settings('bonus_malus_years', 'bonus_malus_claims')
    ) }}
)

select
    coverage, tariff_class, law, years, claims, coefficient, probability, variation, coefficient_above,
    probability_above
from result
