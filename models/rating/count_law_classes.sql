select coverage, law, method, claims, or_more, observed, fitted
from {{ ref('ratehouse', 'count_law_results') }}
where kind = 'class'
