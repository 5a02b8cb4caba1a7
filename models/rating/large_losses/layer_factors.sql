select
    coverage,
    basis as layer,
    amount,
    frequency_factor,
    severity_factor,
    frequency_factor * coalesce(severity_factor, 0) as premium_factor,
    coalesce(note, case when severity_factor is null then 'no claim exceeds it' end) as note
from {{ rows_of('fitted_claim_sizes', 'layers') }} as fitted
