select coverage, law, method, parameter, value, note, note_code
from {{ rows_of('fitted_count_laws', 'parameters') }} as fitted
