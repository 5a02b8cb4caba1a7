select
    coverage,
    method,
    forecasts,
    deviance,
    1 - {{ ratio('deviance', "max(case when method = 'none' then deviance end) over (partition by coverage)") }} as gain_over_prior,
    parameters,
    score,
    selected,
    reason
from {{ rows_of('fitted_credibility', 'comparisons') }} as fitted
