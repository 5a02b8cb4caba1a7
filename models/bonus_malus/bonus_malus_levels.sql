select
    coverage, scale, level, relativity, is_entry, stationary_share, norberg_relativity, gilde_sundt_relativity,
    plain_share, plain_norberg_relativity, poisson_share, retention, note
from {{ ref('ratehouse', 'scale_results') }}
where kind = 'level'
