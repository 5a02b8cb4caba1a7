select coverage, basis, probability, amount
from {{ ref('ratehouse', 'claim_size_results') }}
where kind = 'quantile'
