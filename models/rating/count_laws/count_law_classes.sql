select coverage, law, method, claims, or_more, observed, fitted
from {{ rows_of('fitted_count_laws', 'classes') }} as fitted
