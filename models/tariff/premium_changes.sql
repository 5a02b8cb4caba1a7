with parts as (
    select cells.coverage, cells.fit_cell_id, given.relativity
    from ({{ by_factor(ref('ratehouse', 'fit_cells'), ['coverage', 'fit_cell_id'], 'piece') }}) as cells
    inner join {{ current_relativities() }} as given on {{ same('cells', 'given', ['coverage', 'factor', 'piece']) }}
    union all
    select cells.coverage, cells.fit_cell_id, given.relativity
    from {{ ref('ratehouse', 'fit_cells') }} as cells
    inner join {{ assumption('current_tariff') }} as given
        on cells.coverage = given.coverage and given.factor = 'intercept'
),

given_rates as (
    select coverage, fit_cell_id, exp(sum(ln(relativity))) as premium from parts
    group by coverage, fit_cell_id
),

bases as (
    select contract_id, coverage, 'premium' as basis, current_premium from {{ ref('ratehouse', 'tariff_contracts') }}
    union all
    select
        risks.contract_id, risks.coverage, 'current_tariff' as basis,
        sum(risks.vehicles * given_rates.premium) as current_premium
    from {{ ref('ratehouse', 'closing_risks') }} as risks
    inner join given_rates on {{ same('risks', 'given_rates', ['coverage', 'fit_cell_id']) }}
    group by risks.contract_id, risks.coverage
),

-- Nobody's premium changes in a coverage that is held.
prices as (
    select
        prices.contract_id,
        prices.coverage,
        {% for column in ['commercial_premium', 'prior_commercial_premium'] -%}
        case when terms.basis = 'hold' then prices.renewal_premium else prices.{{ column }} end as {{ column }}
        {{- ',' if not loop.last }}
        {% endfor %}
    from {{ ref('ratehouse', 'tariff_contracts') }} as prices
    inner join {{ ref('ratehouse', 'tariff_terms') }} as terms on prices.coverage = terms.coverage
)

select
    bases.contract_id,
    bases.coverage,
    bases.basis,
    bases.current_premium,
    prices.commercial_premium as new_premium,
    prices.commercial_premium / bases.current_premium - 1 as change,
    prices.prior_commercial_premium - bases.current_premium as frequency_effect,
    prices.commercial_premium - prices.prior_commercial_premium as credibility_effect
from bases
inner join prices on {{ same('bases', 'prices', ['contract_id', 'coverage']) }}
where bases.current_premium > 0 and prices.commercial_premium is not null
