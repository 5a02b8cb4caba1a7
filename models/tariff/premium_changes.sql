with given as (
    select * from {{ assumption('current_tariff') }} as given
),

given_rates as (
    select cells.coverage, cells.cell_id, exp(sum(ln(given.relativity))) as premium
    from (
        {{ by_factor(ref('cell_rates'), ['coverage', 'cell_id']) }}
        union all
        select coverage, cell_id, 'intercept' as factor, '' as level from {{ ref('cell_rates') }}
    ) as cells
    inner join given
        on {{ same('cells', 'given', ['coverage', 'factor']) }} and cells.level = case when given.factor = 'intercept' then '' else given.level end
    group by cells.coverage, cells.cell_id
),

bases as (
    select contract_id, coverage, 'premium' as basis, current_premium from {{ ref('contract_prices') }}
    union all
    select risks.contract_id, risks.coverage, 'current_tariff' as basis, sum(risks.vehicles * given_rates.premium) as current_premium
    from {{ ref('renewing_risks') }} as risks
    inner join given_rates on {{ same('risks', 'given_rates', ['coverage', 'cell_id']) }}
    group by risks.contract_id, risks.coverage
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
inner join {{ ref('contract_prices') }} as prices on {{ same('bases', 'prices', ['contract_id', 'coverage']) }}
where bases.current_premium > 0 and prices.commercial_premium is not null
