select
    coverage,
    estimator,
    class,
    estimator = {{ setting_sql('jewell_estimator') }} as selected,
    weight,
    observed as observed_mean,
    z,
    premium as estimate,
    collective,
    within_variance,
    between_variance,
    between_classes,
    converged
from {{ rows_of('fitted_credibility', 'classes') }} as fitted
