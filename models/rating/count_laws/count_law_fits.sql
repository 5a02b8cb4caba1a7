select coverage, law, method, parameter, value, note
from {{ rows_of('fitted_count_laws', 'parameters') }} as fitted
