{{ config(post_hook="{{ store_quote_macro() }}") }}

with totals as (
    select
        coverage,
        count(*) as contracts,
        {% for measure in [
            'vehicles', 'expected_count', 'pure_premium', 'commercial_premium', 'total_premium', 'current_premium',
            'renewal_premium', 'selected_premium'
        ] -%}
        sum({{ measure }}) as {{ measure }},
        {% endfor -%}
        count(*) filter (where renewal_limit = 'max_increase') as capped_contracts,
        count(*) filter (where renewal_limit = 'max_decrease') as floored_contracts,
        -- Contracts whose premium is not known cannot say what the rate change is.
        {% for measure in ['vehicles', 'pure_premium', 'commercial_premium', 'technical_premium', 'renewal_premium'] -%}
        sum(case when current_premium > 0 then {{ measure }} end) as compared_{{ measure }}{{ ',' if not loop.last }}
        {% endfor %}
    from {{ ref('ratehouse', 'tariff_contracts') }}
    group by coverage
),

-- Where a row adds up many vehicles in its exposure, it is not one vehicle. Experience rating moves no money in total.
grouped as (
    select
        coverage,
        {{ ratio('sum(exposure * prior_premium / vehicles)', 'sum(exposure)') }} as pure_premium,
        {{ ratio('sum(exposure * prior_commercial_premium / vehicles)', 'sum(exposure)') }} as commercial_premium
    from ({{ price_vehicles(ref('ratehouse', 'renewing_risks'), ref('ratehouse', 'tariff_terms')) }}) as priced
    where vehicles > 0 and {{ any_row(ref('ratehouse', 'book'), 'is_grouped') }}
    group by coverage
)

select
    totals.coverage,
    terms.tariff_year,
    {{ listed(
        [
            'contracts', 'vehicles', 'expected_count', 'pure_premium', 'commercial_premium', 'total_premium',
            'current_premium'
        ],
        'totals'
    ) }}
    coalesce(grouped.pure_premium, {{ ratio('totals.pure_premium', 'totals.vehicles') }}) as average_pure_premium,
    coalesce(
        grouped.commercial_premium, {{ ratio('totals.commercial_premium', 'totals.vehicles') }}
    ) as average_commercial_premium,
    {{ ratio('totals.compared_commercial_premium', 'totals.current_premium') }} - 1 as rate_change,
    {% for name, cost, vehicles, premium in [
        ('current', 'compared_pure_premium', 'compared_vehicles', 'current_premium'),
        ('expected', 'pure_premium', 'vehicles', 'commercial_premium'),
    ] -%}
    {{ ratio('totals.' ~ cost, 'totals.' ~ premium) }} as {{ name }}_loss_ratio,
    {{ ratio('totals.' ~ cost ~ ' + terms.fixed_cost * totals.' ~ vehicles, 'totals.' ~ premium) }}
    + terms.variable_cost + terms.commission as {{ name }}_combined_ratio,
    {% endfor -%}
    losses.standard_deviation as loss_standard_deviation,
    losses.normal_reserve as normal_ruin_reserve,
    losses.exact_reserve as ruin_reserve,
    renewal.base_rate_factor,
    totals.renewal_premium,
    {{ ratio('totals.compared_renewal_premium', 'totals.current_premium') }} - 1 as renewal_change,
    totals.capped_contracts,
    totals.floored_contracts,
    totals.selected_premium,
    {{ ratio('totals.compared_technical_premium', 'totals.current_premium') }} - 1 as technical_change
from totals
inner join {{ ref('ratehouse', 'renewal_level') }} as renewal on totals.coverage = renewal.coverage
inner join {{ ref('ratehouse', 'tariff_terms') }} as terms on totals.coverage = terms.coverage
left join grouped on totals.coverage = grouped.coverage
left join {{ rows_of('fitted_annual_loss', 'books') }} as losses on totals.coverage = losses.coverage
-- A quote reads these too.
-- depends_on: {{ ref('ratehouse', 'credibility_classes') }}
-- depends_on: {{ ref('ratehouse', 'selected_rates') }} {{ ref('ratehouse', 'applied_edits') }}
