select coverage, scale, year as years, level, share, mean_relativity
from {{ ref('scale_results') }}
where kind = 'year'
