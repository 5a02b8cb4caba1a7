select coverage, probability, annual_loss, normal_approximation
from {{ rows_of('fitted_annual_loss', 'quantiles') }} as fitted
