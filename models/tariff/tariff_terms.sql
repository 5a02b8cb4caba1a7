select
    {{ listed(
        ['coverage', 'tariff_year', 'base_frequency', 'base_premium', 'excess_load', 'frequency_trend', 'trend'],
        'rates'
    ) }}
    coalesce(chosen.method, 'none') as credibility_method,
    coalesce(totals.balance, 1) as balance,
    {{ setting_sql('coefficient_floor') }} as coefficient_floor,
    {{ setting_sql('coefficient_cap') }} as coefficient_cap,
    coalesce(principles.safety, loadings.safety) as safety,
    {{ listed(['fixed_cost', 'variable_cost', 'commission', 'profit', 'minimum_premium', 'fee'], 'loadings') }}
    loadings.tax
from {{ ref('ratehouse', 'base_rates') }} as rates
inner join {{ ref('ratehouse', 'coverage_loadings') }} as loadings on rates.coverage = loadings.coverage
left join {{ ref('ratehouse', 'renewal_totals') }} as totals on rates.coverage = totals.coverage
left join {{ ref('ratehouse', 'credibility_comparison') }} as chosen
    on rates.coverage = chosen.coverage and chosen.selected
left join {{ ref('ratehouse', 'premium_principles') }} as principles
    on rates.coverage = principles.coverage and principles.selected
-- depends_on: {{ ref('ratehouse', 'tariff_gate') }}
