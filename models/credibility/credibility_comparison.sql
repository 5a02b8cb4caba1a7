select
    coverage,
    method,
    forecasts,
    deviance,
    {% set of_prior = "max(case when method = 'none' then deviance end) over (partition by coverage)" -%}
    1 - {{ ratio('deviance', of_prior) }} as gain_over_prior,
    parameters,
    score,
    selected,
    reason
from {{ rows_of('fitted_credibility', 'comparisons') }} as fitted
