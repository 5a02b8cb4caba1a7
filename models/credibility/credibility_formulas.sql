select coverage, formula, intercept, slope, r_squared, note
from {{ rows_of('fitted_credibility', 'formulas') }} as fitted
