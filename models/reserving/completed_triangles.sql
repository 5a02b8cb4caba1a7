select
    triangle,
    {{ month_start('origin_month') }} as origin,
    age,
    last_day({{ month_start('origin_month + age - 1') }}) as valuation_date,
    incremental,
    cumulative,
    is_projected
from {{ fitted_triangles('completed') }} as result
