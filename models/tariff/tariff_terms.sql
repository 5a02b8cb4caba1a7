select
    {{ listed(term_columns(), 'terms') }}
    {{ listed(['effective_date', 'basis', 'target_change', 'selected_floor', 'selected_cap'], 'terms') }}
    terms.adds_loadings,
    levels.edit_balance,
    terms.rate_level * levels.rate_level as rate_level
from {{ ref('ratehouse', 'technical_terms') }} as terms
inner join {{ ref('ratehouse', 'renewal_level') }} as levels on terms.coverage = levels.coverage
