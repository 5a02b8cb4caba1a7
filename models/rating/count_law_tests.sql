select coverage, law, method, p, a, b, heterogeneity, log_likelihood, chi_square, degrees_of_freedom, p_value, converged, note
from {{ ref('ratehouse', 'count_law_results') }}
where kind = 'test'
