select coverage, law, mu, sigma, shape, scale, mean, distance, p_value
from {{ ref('ratehouse', 'claim_size_results') }}
where kind = 'law'
