select coverage, formula, intercept, slope, r_squared, note
from {{ ref('credibility_results') }}
where kind = 'formula'
