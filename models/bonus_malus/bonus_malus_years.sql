select coverage, scale, year as years, level, share, mean_relativity
from {{ ref('ratehouse', 'scale_results') }}
where kind = 'year'
