{{ config(materialized='view') }}
{%- set key = ['contract_id', 'coverage', 'year'] %}

with contracts as (
    select contract_id, coverage, sum(expected_count) as expected_count
    from {{ ref('ratehouse', 'contract_expectations') }}
    group by contract_id, coverage
),

years as (
    select {{ listed(key, 'years') }}years.expected_count, contracts.expected_count as contract_count
    from {{ ref('ratehouse', 'contract_expectations') }} as years
    inner join contracts on {{ same('years', 'contracts', ['contract_id', 'coverage']) }}
),

-- Counts are as reported and costs are ultimate, so `worth` is the cost that one reported claim stands for.
risks as (
    select
        {{ listed(['coverage', 'year', 'cell_id', 'row_number', 'exposure'], 'risks') }}
        risks.exposure * coalesce(seasons.count_weight, 1) * rates.frequency
        / development.count_factor as expected_count,
        -- The excess is not developed, so a young year has less of it.
        (
            rates.capped_severity
            + (rates.severity * bases.excess_load - rates.capped_severity) / greatest(development.cost_factor, 1)
        )
        * development.count_factor * coalesce(seasons.cost_weight / seasons.count_weight, 1) as worth,
        coalesce(claims.claim_count, 0) as claim_count,
        coalesce(claims.claim_count, 0) * development.count_factor as ultimate_count,
        coalesce(claims.as_if_cost + claims.capped_cost * (development.cost_factor - 1), 0) as actual_cost,
        years.contract_count,
        years.expected_count as year_count
    from {{ ref('ratehouse', 'rated_risks') }} as risks
    inner join {{ ref('ratehouse', 'cell_rates') }} as rates on {{ same('risks', 'rates', ['coverage', 'cell_id']) }}
    inner join {{ ref('ratehouse', 'base_rates') }} as bases on risks.coverage = bases.coverage
    inner join {{ ref('ratehouse', 'year_development') }} as development
        on {{ same('risks', 'development', ['coverage', 'year']) }}
    -- Every priced risk has its year. As an inner join, DuckDB may build its table on the risks.
    left join years on {{ same('risks', 'years', key) }}
    left join {{ ref('ratehouse', 'season_weights') }} as seasons on {{ same('risks', 'seasons', key) }}
    left join {{ ref('ratehouse', 'risk_claims') }} as claims on risks.risk_key = claims.risk_key
    where rates.frequency is not null and (risks.exposure > 0 or claims.risk_key is not null)
)

select
    {{ listed(['coverage', 'year', 'cell_id', 'row_number', 'exposure']) }}
    {{ listed(['claim_count', 'ultimate_count', 'expected_count', 'actual_cost']) }}
    expected_count * worth as expected_cost,
    claim_count * worth as cost_of_count,
    power(actual_cost - claim_count * worth, 2) as residual_squares,
    claim_count * worth * worth as claim_squares,
    expected_count * worth * worth as expected_squares,
    expected_count * contract_count as shared_count,
    expected_count * year_count as yearly_shared_count,
    expected_count * contract_count * worth * worth as shared_cost
from risks
