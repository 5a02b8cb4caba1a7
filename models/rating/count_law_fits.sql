select coverage, law, method, parameter, value, note
from {{ ref('ratehouse', 'count_law_results') }}
where kind = 'parameter'
