select
    fitted.coverage,
    fitted.basis as layer,
    fitted.amount,
    fitted.frequency_factor,
    fitted.severity_factor,
    fitted.frequency_factor * coalesce(fitted.severity_factor, 0) as premium_factor,
    {{ note_columns(note_if('fitted.note is null and fitted.severity_factor is null', 'no_claim_above'), 'fitted') }}
from {{ rows_of('fitted_claim_sizes', 'layers') }} as fitted
