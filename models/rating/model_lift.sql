select coverage, target, model, scheme, step as decile, volume, actual, expected
from {{ model_results('lift') }} as results
