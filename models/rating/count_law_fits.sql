select coverage, law, method, parameter, value, note
from {{ ref('count_law_results') }}
where kind = 'parameter'
