select coverage, target, model, log_likelihood, parameters, aic, bic, deviance, shape, converged, selected, reason, note
from {{ fitted('fits') }} as results
