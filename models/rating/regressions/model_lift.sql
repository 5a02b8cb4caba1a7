select coverage, target, model, scheme, decile, volume, actual, expected
from {{ fitted('lift') }} as results
