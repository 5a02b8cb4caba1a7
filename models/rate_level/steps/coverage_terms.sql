select coverages.coverage, {{ term_months() }} as term_months
from (select distinct coverage from {{ ref('ratehouse', 'coverage_years') }}) as coverages
left join ({{ usual_terms() }}) as usual on coverages.coverage = usual.coverage
