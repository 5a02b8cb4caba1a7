select coverage, scale, year as years, level, share, mean_relativity
from {{ rows_of('fitted_scales', 'years') }} as fitted
