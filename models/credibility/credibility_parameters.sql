select
    coverage,
    method,
    collective,
    within_variance,
    between_variance,
    k,
    between_classes,
    coalesce(discount, 1) as discount,
    coalesce(power, 0) as power,
    pivot_frequency,
    (select max(years.year) from {{ ref('ratehouse', 'cell_years') }} as years where years.exposure > 0) as last_year,
    coalesce(converged, true) as converged,
    note,
    note_code
from {{ rows_of('fitted_credibility', 'parameters') }} as fitted
