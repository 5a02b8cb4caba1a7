{%- set cap = setting_sql('coefficient_cap') %}

-- By coverage: what keeps the book's total where the cells put it, and how uncertain its claim count is.
with contracts as (
    select
        risks.contract_id,
        risks.coverage,
        min(risks.frequency_coefficient * risks.severity_coefficient) as coefficient,
        min(risks.z) as z,
        bool_or(risks.has_history) as has_history,
        min(case when risks.is_claim_free and {{ cap }} > 0 then {{ own_cap(cap) }} end) as cap,
        sum(risks.vehicles * risks.frequency_relativity * risks.severity_relativity) as weight
    from {{ ref('ratehouse', 'renewing_risks') }} as risks
    group by risks.contract_id, risks.coverage
),

-- A contract without a history stays at 1.
rebalanced as (
    select coverage, coefficient, cap, case when has_history then weight else 0 end as weight from contracts
),

balances as (
    {{ call_udf(
        'coefficient_balance', {'rebalanced': ['coefficient', 'weight', 'cap']},
        keys=['coverage'], options=settings('coefficient_floor', 'coefficient_cap')
    ) }}
)

select
    contracts.coverage,
    balances.balance,
    sum(contracts.weight) * min(rates.base_premium * rates.excess_load * rates.trend) as pure_premium,
    coalesce(
        {{ ratio(
            'sum(power(contracts.weight, 2) * (1 - contracts.z) * gamma.between_variance)',
            'power(sum(contracts.weight), 2)'
        ) }},
        0
    ) as relative_variance
from contracts
inner join balances on contracts.coverage = balances.coverage
inner join {{ ref('ratehouse', 'base_rates') }} as rates on contracts.coverage = rates.coverage
left join {{ ref('ratehouse', 'credibility_parameters') }} as gamma
    on contracts.coverage = gamma.coverage and gamma.method = 'poisson_gamma'
group by contracts.coverage, balances.balance
