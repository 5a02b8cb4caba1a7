select coverage, basis, probability, amount
from {{ rows_of('fitted_claim_sizes', 'quantiles') }} as fitted
