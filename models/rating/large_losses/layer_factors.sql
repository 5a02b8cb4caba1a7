select
    coverage,
    basis as layer,
    amount,
    frequency_factor,
    severity_factor,
    frequency_factor * coalesce(severity_factor, 0) as premium_factor,
    {{ note_columns(note_if('note is null and severity_factor is null', 'no_claim_above'), 'fitted') }}
from {{ rows_of('fitted_claim_sizes', 'layers') }} as fitted
