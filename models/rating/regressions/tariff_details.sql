select coverage, target, detail, rate_rows, terms, deviance, deviance_gap, gap_error, selected
from {{ fitted('details') }} as results
