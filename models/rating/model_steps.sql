select coverage, target, model, step, note as change, deviance as statistic
from {{ model_results('step') }} as results
