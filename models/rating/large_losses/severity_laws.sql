select coverage, law, mu, sigma, shape, scale, mean, distance, p_value
from {{ rows_of('fitted_claim_sizes', 'laws') }} as fitted
