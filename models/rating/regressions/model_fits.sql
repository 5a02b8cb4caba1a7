select
    coverage, target, model, log_likelihood, parameters, aic, bic, deviance, shape, converged, selected, reason, note,
    note_code
from {{ fitted('fits') }} as results
