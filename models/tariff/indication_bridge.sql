{#- Each step swaps one of the indication's figures for the tariff's. Costs and premiums are per vehicle-year. #}
{%- set needed = [
    ('year_weights', 'pooled_cost', 'projected_premium'),
    ('claims_handling', 'unhandled_cost', 'projected_premium'),
    ('loss_trend', 'tariff_year_cost', 'projected_premium'),
    ('premium_trend', 'tariff_year_cost', 'on_level_premium'),
    ('mix_of_risks', 'renewing_prior', 'on_level_premium'),
    ('current_premium', 'renewing_prior', 'renewing_premium'),
    ('experience_rating', 'renewing_cost', 'renewing_premium'),
    ('safety', 'renewing_cost * (1 + safety)', 'renewing_premium'),
] %}
{%- set steps = [('weighted_indication', 'weighted_change'), ('credibility', 'indicated_change')] %}
{%- for name, cost, premium in needed %}
    {% do steps.append((name, needed_change(cost, 'fixed_cost', premium, 'retained'))) %}
{% endfor %}
{%- do steps.append(('surcharges_and_minimum', 'technical_change')) %}
{%- do steps.extend([('selection', 'tariff_change')] if is_selected() else []) %}

with experience as (
    select
        years.coverage,
        {% for name, amount in {
            'pooled_cost': 'years.projected_cost',
            'unhandled_cost': 'years.projected_cost / years.claims_handling_load',
            'tariff_year_cost': 'years.developed_cost * development.index_factor * rates.excess_load * rates.trend',
            'projected_premium': 'years.projected_premium',
            'on_level_premium': 'years.on_level_premium',
        }.items() -%}
        {{ ratio('sum(' ~ amount ~ ')', 'sum(years.exposure)') }} as {{ name }}{{ ',' if not loop.last }}
        {% endfor %}
    from {{ ref('ratehouse', 'indication_years') }} as years
    inner join {{ ref('ratehouse', 'year_development') }} as development
        on {{ same('years', 'development', ['coverage', 'year']) }}
    inner join {{ ref('ratehouse', 'base_rates') }} as rates on years.coverage = rates.coverage
    group by years.coverage
),

renewing as (
    select
        coverage,
        {{ ratio('sum(prior_premium)', 'sum(vehicles)') }} as renewing_prior,
        {{ ratio('sum(pure_premium)', 'sum(vehicles)') }} as renewing_cost,
        {{ ratio('sum(current_premium)', 'sum(vehicles)') }} as renewing_premium,
        sum(technical_premium) / sum(current_premium) - 1 as technical_change,
        sum(commercial_premium) / sum(current_premium) - 1 as tariff_change
    from {{ ref('ratehouse', 'tariff_contracts') }}
    where current_premium > 0
    group by coverage
),

figures as (
    select
        experience.*,
        {{ listed(['renewing_prior', 'renewing_cost', 'renewing_premium', 'tariff_change'], 'renewing') }}
        renewing.technical_change,
        indications.weighted_change,
        indications.indicated_change,
        terms.safety,
        terms.fixed_cost,
        1 - terms.variable_cost - terms.commission - terms.profit as retained
    from experience
    inner join renewing on experience.coverage = renewing.coverage
    inner join {{ ref('ratehouse', 'rate_indications') }} as indications on experience.coverage = indications.coverage
    inner join {{ ref('ratehouse', 'tariff_terms') }} as terms on experience.coverage = terms.coverage
    where renewing.renewing_cost is not null and experience.pooled_cost is not null
),

running as (
    select
        coverage,
        step,
        case step {% for name, _ in steps %}when {{ loop.index }} then '{{ name }}' {% endfor %}end as step_name,
        case step {% for _, change in steps %}when {{ loop.index }} then {{ change }} {% endfor %}end as running_change
    from (select *, {{ each_integer(1, steps | length) }} as step from figures) as numbered
)

select
    coverage,
    step,
    step_name,
    running_change - coalesce(lag(running_change) over (partition by coverage order by step), 0) as change,
    running_change
from running
