select
    triangle,
    method,
    {{ month_start('origin_month') }} as origin,
    latest,
    latest + reserve as ultimate,
    reserve,
    standard_error,
    one_year_error,
    earned_share,
    note,
    note_code
from {{ fitted_triangles('reserves') }} as result
