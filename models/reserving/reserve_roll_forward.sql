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
    {{ note_columns(note_if('earlier_ultimate is null', 'no_earlier_link_ratio')) }}
from {{ fitted_triangles('roll_forward') }} as result
