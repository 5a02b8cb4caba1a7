-- Do contracts with more claims than expected have dearer, or cheaper, ones?
with costs as (
    select
        claims.contract_id,
        claims.coverage,
        claims.year,
        sum(claims.capped_cost) / sum(claims.claims * rates.capped_severity) as cost_ratio
    from {{ ref('ratehouse', 'rated_claims') }} as claims
    inner join {{ ref('ratehouse', 'cell_rates') }} as rates on {{ same('claims', 'rates', ['coverage', 'cell_id']) }}
    where claims.counts_here and rates.severity > 0
    group by claims.contract_id, claims.coverage, claims.year
),

pairs as (
    select
        costs.coverage,
        costs.cost_ratio as y,
        (years.claim_count - years.expected_count) / sqrt(1 + years.expected_count) as x
    from costs
    inner join {{ ref('ratehouse', 'contract_expectations') }} as years
        on {{ same('costs', 'years', ['contract_id', 'coverage', 'year']) }}
    where years.claim_count > 0
),

correlations as (
    select
        coverage,
        count(*) as contract_years,
        case
            when count(*) >= 30 then {{ ratio('covar_pop(x, y)', 'round(stddev_pop(x) * stddev_pop(y), 12)') }}
        end as correlation
    from pairs
    group by coverage
)

select
    *,
    correlation * sqrt(contract_years) as z_score,
    {{ said(first_note({
        'independence_untested': 'correlation is null',
        'independent': 'abs(correlation) * sqrt(contract_years) < 2.576',
        'dearer_with_frequency': 'correlation > 0',
        'cheaper_with_frequency': 'true',
    })) }} as verdict
from correlations
