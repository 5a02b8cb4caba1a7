select
    triangle,
    method,
    latest,
    latest + reserve as ultimate,
    reserve,
    standard_error,
    one_year_error,
    percentile_05,
    percentile_50,
    percentile_75,
    percentile_95,
    percentile_995,
    note,
    reserve_to_last_age,
    note_code
from {{ fitted_triangles('totals') }} as result
