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
    note
from {{ ref('ratehouse', 'reserve_estimates') }}
where origin_month is null
