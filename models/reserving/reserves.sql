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
    note
from {{ ref('ratehouse', 'reserve_estimates') }}
where origin_month is not null
