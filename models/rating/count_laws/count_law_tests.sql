select
    coverage, law, method, p, a, b, heterogeneity, log_likelihood, chi_square, degrees_of_freedom, p_value, converged,
    note, note_code
from {{ rows_of('fitted_count_laws', 'tests') }} as fitted
