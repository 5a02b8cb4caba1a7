{{ config(post_hook="{{ store_quote_macro() }}") }}

select
    {{ listed(['coverage', 'tariff_year', 'base_frequency', 'base_premium', 'excess_load', 'frequency_trend', 'trend'], 'rates') }}
    coalesce(chosen.method, 'none') as credibility_method,
    coalesce(totals.balance, 1) as balance,
    {{ setting_sql('coefficient_floor') }} as coefficient_floor,
    {{ setting_sql('coefficient_cap') }} as coefficient_cap,
    coalesce(principles.safety, loadings.safety) as safety,
    {{ listed(['fixed_cost', 'variable_cost', 'commission', 'profit', 'minimum_premium', 'fee'], 'loadings') }}
    loadings.tax
from {{ ref('base_rates') }} as rates
inner join {{ ref('coverage_loadings') }} as loadings on rates.coverage = loadings.coverage
left join {{ ref('renewal_totals') }} as totals on rates.coverage = totals.coverage
left join {{ ref('credibility_comparison') }} as chosen on rates.coverage = chosen.coverage and chosen.selected
left join {{ ref('premium_principles') }} as principles on rates.coverage = principles.coverage and principles.selected
-- depends_on: {{ ref('tariff_gate') }} {{ ref('tariff_cells') }} {{ ref('credibility_classes') }} {{ ref('credibility_parameters') }}
-- depends_on: {{ ref('level_lookup') }} {{ ref('rating_levels') }} {{ ref('rate_tables') }} {{ ref('year_development') }} {{ ref('surcharges') }}
