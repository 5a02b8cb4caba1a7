select
    coverage,
    year,
    exp(coefficient) as relativity,
    exp(coefficient - 1.959964 * standard_error) as lower_bound,
    exp(least(coefficient + 1.959964 * standard_error, 700)) as upper_bound,
    exp(expected + rate * year) as fitted_relativity,
    exp(rate) - 1 as annual_trend
from {{ ref('frequency_results') }}
where kind = 'year'
