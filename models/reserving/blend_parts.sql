select triangle, {{ month_start('origin_month') }} as origin, part, reserve, weight
from {{ fitted_triangles('blend_parts') }} as result
