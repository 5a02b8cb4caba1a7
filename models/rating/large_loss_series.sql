select coverage, basis, threshold, claims_above, share_of_claims, share_of_cost, mean_excess, hill
from {{ ref('ratehouse', 'claim_size_results') }}
where kind = 'series'
