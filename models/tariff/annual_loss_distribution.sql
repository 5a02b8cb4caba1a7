select coverage, probability, annual_loss, normal_approximation
from {{ ref('ratehouse', 'annual_loss_results') }}
where kind = 'quantile'
