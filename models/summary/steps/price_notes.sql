{{ config(materialized='view') }}
{%- set checks = ref('ratehouse', 'price_checks') %}
{%- set most_alerts = 12 %}
{%- set missing_excess = ratio('sum(years.excess_cost * (development.late_report_factor - 1))', 'sum(years.ultimate_cost)') %}

{#- Each factor's worst level, and the factors in order of the money at stake. #}
{%- set alerts %}(
    select *, row_number() over (order by round(stake, 2) desc, coverage asc, factor asc) as position
    from (
        select
            coverage, factor, kind,
            count(*) as levels,
            sum(abs(coalesce(actual_cost - expected_cost, actual_count - expected_count))) as stake,
            {% for column in ['level', 'note'] -%}
            max_by({{ column }}, {{ ranking(['round(abs(coalesce(actual_cost - expected_cost, actual_count - expected_count)), 2)', 'level']) }}) as {{ column }}{{ ',' if not loop.last }}
            {% endfor %}
        from {{ checks }}
        where is_alert
        group by coverage, factor, kind
    ) as factors
){% endset %}

{% call of_built_parts() -%}
select
    'warning' as kind,
    'price_checks' as topic,
    'In ' || {{ coverage_name() }} || case when kind = 'year' then ' in ' || level else ', where ' || factor || ' is ' || level end || ', ' || note
    || case when levels > 1 then ', and price_checks has ' || {{ counted('levels - 1', 'more alert') }} || ' on ' || factor else '' end || '. ' || case
        when kind = 'unrated' then factor || ' is not rated, and it matters. If it is known when the price is set, add it to the factors.'
        when kind = 'year' then 'The tariff takes the average of the years.'
        else 'Its price may be wrong.'
    end as message
from {{ alerts }} as alerts
where position <= {{ most_alerts }}
union all
select 'warning' as kind, 'price_checks' as topic, 'The table price_checks has smaller alerts on ' || {{ joined_texts('factor') }} || '.' as message
from {{ alerts }} as alerts
where position > {{ most_alerts }}
having count(*) > 0
union all
select
    'warning' as kind,
    'inflation' as topic,
    'The cost per claim of ' || {{ coverage_name() }} || ' moves by ' || {{ signed_percent('min(cost_trend)') }}
    || ' a year, and no index covers that trend. The tariff takes the average of the years. Give or mend inflation_indices.' as message
from {{ ref('ratehouse', 'tested_prices') }}
cross join (select count(*) as coverages from {{ ref('ratehouse', 'base_rates') }}) as book
where abs(cost_trend) >= 0.01 and cost_trend_p_value * book.coverages < 0.01
group by coverage
union all
select
    'warning' as kind,
    'fits' as topic,
    'Out of fold, the ' || scores.target || ' model of ' || {{ joined_texts(coverage_name('scores.coverage')) }}
    || ' does no better than one rate for all, so the factors say little or nothing of the '
    || case when scores.target = 'frequency' then 'number' else 'size' end || ' of claims. See model_validation.' as message
from {{ ref('ratehouse', 'model_validation') }} as scores
inner join {{ ref('ratehouse', 'model_fits') }} as fits on {{ same('scores', 'fits', ['coverage', 'target', 'model']) }}
inner join {{ ref('ratehouse', 'model_validation') }} as flat on {{ same('scores', 'flat', ['coverage', 'target', 'scheme']) }} and flat.model = 'average'
-- Most factors say nothing of severity, so a model that is flat in every fold is no news there.
where
    fits.selected and scores.scheme = 'folds' and case
        when scores.target = 'frequency' then {{ setting('factors') | length > 0 }} and scores.deviance > flat.deviance * (1 - 1e-9)
        else {{ severity_factors() | length > 0 }} and scores.deviance > flat.deviance * (1 + 1e-9) + 1e-9
    end
group by scores.target
union all
select
    'warning' as kind,
    'credibility' as topic,
    'After a claim, ' || factor || ' moves to a dearer level, as a bonus class does. In ' || {{ joined_texts(coverage_name()) }}
    || ', experience rating then charges twice for the same claims. Leave out the factor, or set credibility_method=none.' as message
from {{ ref('ratehouse', 'claim_driven_factors') }}
group by factor
union all
select
    'assumed' as kind,
    'tariff' as topic,
    'The claims of ' || {{ coverage_name() }} || ' have seasons, and its records do not hold whole years evenly. The price is for a whole year, which moves it by '
    || {{ signed_percent('frequency_season * severity_season - 1') }} || '. See seasonal_pattern.' as message
from {{ ref('ratehouse', 'base_rates') }}
where abs(frequency_season * severity_season - 1) >= 0.001
union all
select
    'warning' as kind,
    'tariff' as topic,
    'The records of ' || {{ joined_texts(coverage_name()) }} || ' hold only some months of the year, so the price cannot allow for the seasons of the others.' as message
from (
    select coverage from {{ ref('ratehouse', 'exposure_months') }}
    where exposure > 0
    group by coverage
    having count(distinct month % 12) < 10
) as partial
having count(*) > 0
union all
select
    'warning' as kind,
    'large_losses' as topic,
    'Cost above the large-loss threshold is not developed. If large claims come as late as the others, the price of ' || {{ coverage_name('years.coverage') }}
    || ' is about ' || {{ percent(missing_excess) }} || ' too low. A safety loading can allow for that.' as message
from {{ ref('ratehouse', 'cell_years') }} as years
inner join {{ ref('ratehouse', 'year_development') }} as development on {{ same('years', 'development', ['coverage', 'year']) }}
group by years.coverage
having {{ missing_excess }} >= 0.02
union all
select
    'assumed' as kind,
    'factors' as topic,
    'In ' || factor || ', ' || {{ joined_texts('level') }} || ' stands far from the other numbers, and is taken as a code for "missing". It is a level of its own, outside the curve.'
    || ' If it is a real value, give factor_bands.' as message
from {{ ref('ratehouse', 'factor_levels') }}
where treatment = 'missing code'
group by factor
union all
select
    'fallback' as kind,
    'fits' as topic,
    'The effect of the years on the frequency of ' || {{ joined_texts(coverage_name()) }} || ' did not converge, so there is no frequency trend.' as message
from {{ ref('ratehouse', 'frequency_trends') }}
where relativity is null
having count(*) > 0
union all
select
    'fallback' as kind,
    'fits' as topic,
    'In ' || {{ joined_texts(coverage_name()) }} || ', the fit of the losses under current_deductible did not converge, so lower deductibles have no factor.' as message
from {{ ref('ratehouse', 'layer_factors') }}
where frequency_factor is null
having count(*) > 0
{%- endcall %}
