select
    triangle,
    hidden_diagonals,
    {{ month_start('origin_month') }} as origin,
    actual,
    expected,
    actual - expected as difference
from {{ fitted_triangles('backtests') }} as result
