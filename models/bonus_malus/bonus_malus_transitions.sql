select coverage, scale, level, claims, or_more, next_level, probability
from {{ ref('ratehouse', 'scale_results') }}
where kind = 'move'
