select
    coverage, scale, level, relativity, is_entry, stationary_share, norberg_relativity, gilde_sundt_relativity,
    plain_share, plain_norberg_relativity, poisson_share, retention, note, note_code
from {{ rows_of('fitted_scales', 'levels') }} as fitted
