select
    triangle,
    {{ month_start('origin_month') }} as origin,
    last_day({{ month_start('end_month - 1') }}) as earlier_valuation_date,
    expected,
    actual,
    earlier_ultimate,
    experience,
    changed_factors,
    new_origins,
    earlier_ultimate + experience + changed_factors + new_origins as ultimate,
    case when earlier_ultimate is null then 'the earlier triangle holds no link ratio' end as note
from {{ fitted_triangles('roll_forward') }} as result
