select coverage, scale, level, claims, or_more, next_level, probability
from {{ rows_of('fitted_scales', 'moves') }} as fitted
