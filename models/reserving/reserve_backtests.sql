with {{ on_triangles('reserve_backtests', settings('backtest_diagonals')) }}

select
    triangle,
    hidden_diagonals,
    {{ month_start('origin_month') }} as origin,
    actual,
    expected,
    actual - expected as difference
from result
