select
    coverage, threshold, basis, suggested_threshold, claims_above, scale, shape, distance, observed_excess,
    expected_excess, note, note_code
from {{ rows_of('fitted_claim_sizes', 'tails') }} as fitted
