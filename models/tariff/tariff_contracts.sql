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
    current_premium
from {{ ref('ratehouse', 'contract_prices') }}
