select coverage, formula, intercept, slope, r_squared, note, note_code
from {{ rows_of('fitted_credibility', 'formulas') }} as fitted
