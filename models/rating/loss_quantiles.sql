select coverage, basis, probability, amount
from {{ ref('claim_size_results') }}
where kind = 'quantile'
