with result as (
    {{ call_udf(
        'bayes_premiums',
        {
            ref('ratehouse', 'contract_moments'): ['contract_id']
            + moment_columns(['frequency', 'any_claim', 'average_cost', 'annual_cost'])
        },
        keys=['coverage']
    ) }}
)

select contract_id, coverage, model, weight, observed as observed_mean, prior as prior_mean, premium as estimate
from result
