select
    coverage, target, model, part, factor, level, coefficient, standard_error,
    exp(least(coefficient, 700)) as relativity,
    lower_bound, upper_bound, p_value, note, note_code
from {{ fitted('coefficients') }} as results
