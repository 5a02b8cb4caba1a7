select coverage, threshold, basis, suggested_threshold, claims_above, scale, shape, distance, observed_excess, expected_excess, note
from {{ ref('ratehouse', 'claim_size_results') }}
where kind = 'pareto'
