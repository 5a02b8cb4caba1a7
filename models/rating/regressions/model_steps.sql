select coverage, target, model, step, change, statistic
from {{ fitted('steps') }} as results
