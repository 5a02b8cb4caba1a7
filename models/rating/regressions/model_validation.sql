select
    coverage, target, model, scheme, deviance, deviance_error, mean_squared_error, total_gap, total_gap_lower,
    total_gap_upper, gini
from {{ fitted('validation') }} as results
