with premium_tables as (
    select distinct coverage from {{ ref('ratehouse', 'rates_in_force') }}
    where is_current and target = 'premium'
),

terms as (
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
),

selected as (
    select
        terms.*,
        targets.basis,
        case targets.basis when 'indicated' then indications.weighted_change else targets.change end as target_change,
        terms.base_premium * terms.excess_load * terms.trend * rules.technical_level as technical_base,
        {{ listed(['in_force_base', 'floor', 'cap'], 'rules') }}
        coalesce(rules.is_edited, false) as is_edited,
        coalesce(targets.basis = 'hold' and premium_tables.coverage is not null, false) as is_whole_premium
    from terms
    inner join {{ coverage_targets() }} as targets on terms.coverage = targets.coverage
    left join {{ ref('ratehouse', 'rate_indications') }} as indications on terms.coverage = indications.coverage
    left join {{ rows_of('fitted_selection', 'rules') }} as rules on terms.coverage = rules.coverage
    left join premium_tables on terms.coverage = premium_tables.coverage
)

select
    {{ listed(term_columns()) }}
    {{ first_day_of_rates('tariff_year') }} as effective_date,
    basis,
    target_change,
    case when is_whole_premium then 1 else floor end as selected_floor,
    case when is_whole_premium then 1 else cap end as selected_cap,
    cast(case when is_whole_premium then 0 else 1 end as bigint) as adds_loadings,
    cast(1 as double) as edit_balance,
    -- A tariff of whole premiums is stated without the shares that the loadings will put back.
    case
        when coalesce(basis, '') <> 'hold' then 1
        when is_whole_premium
            then in_force_base / technical_base * (1 - variable_cost - commission - profit) / (1 + safety)
        else in_force_base / technical_base
    end as rate_level,
    technical_base,
    is_edited
from selected
-- depends_on: {{ ref('ratehouse', 'tariff_gate') }}
