select coverage, formula, intercept, slope, r_squared, note
from {{ ref('ratehouse', 'credibility_results') }}
where kind = 'formula'
