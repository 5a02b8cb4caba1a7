select triangle, test, statistic, lower_bound, upper_bound, passed, verdict
from {{ fitted_triangles('checks') }} as result
