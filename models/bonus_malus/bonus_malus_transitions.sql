select coverage, scale, level, claims, or_more, next_level, probability
from {{ ref('scale_results') }}
where kind = 'move'
