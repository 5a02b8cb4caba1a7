select coverage, basis, threshold, claims_above, share_of_claims, share_of_cost, mean_excess, hill
from {{ rows_of('fitted_claim_sizes', 'series') }} as fitted
