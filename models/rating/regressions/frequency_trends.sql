select
    coverage,
    year,
    exp(coefficient) as relativity,
    exp(coefficient - 1.959964 * standard_error) as lower_bound,
    exp(least(coefficient + 1.959964 * standard_error, 700)) as upper_bound,
    exp(at_year_0 + slope * year) as fitted_relativity,
    exp(slope) - 1 as annual_trend
from {{ fitted('years', ['frequency']) }} as years
