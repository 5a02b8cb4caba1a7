with result as (
    {{ call_udf(
        'bonus_malus_tables', {ref('ratehouse', 'count_law_tests'): ['p', 'a', 'b']},
        keys=['coverage', 'law', 'method'], options=settings('bonus_malus_years', 'bonus_malus_claims')
    ) }}
),

-- Fixed costs take no bonus.
premiums as (
    select
        cells.coverage,
        {{ ratio('sum(cells.ultimate_cost)', 'sum(cells.exposure)') }}
        * min(rates.trend * (1 + loadings.safety)) as variable_part,
        min(loadings.fixed_cost) as fixed_part
    from {{ ref('ratehouse', 'cells') }} as cells
    inner join {{ ref('ratehouse', 'base_rates') }} as rates on cells.coverage = rates.coverage
    inner join {{ ref('ratehouse', 'coverage_loadings') }} as loadings on cells.coverage = loadings.coverage
    group by cells.coverage
)

select
    {{ listed(
        [
            'coverage', 'law', 'method', 'years', 'claims', 'coefficient', 'probability', 'variation',
            'coefficient_above', 'probability_above'
        ],
        'result'
    ) }}
    1
    + (result.coefficient - 1)
    * coalesce(
        {{ ratio('premiums.variable_part', 'premiums.variable_part + premiums.fixed_part') }}, 1
    ) as commercial_coefficient
from result
left join premiums on result.coverage = premiums.coverage
