{{ config(materialized='view') }}
{%- set most_alerts = 12 %}
{%- set stake = 'abs(coalesce(actual_cost - expected_cost, actual_count - expected_count))' %}
{%- set missing_excess = ratio(
    'sum(years.excess_cost * (development.late_report_factor - 1))', 'sum(years.ultimate_cost)'
) %}

select cast(null as string) as note where false

{% call(checks) when_built('price_checks') %}
{#- Each factor's worst level, and the factors in order of the money at stake. #}
{%- set alerts %}(
    select *, row_number() over (order by round(stake, 2) desc, coverage asc, factor asc) as position
    from (
        select
            coverage, factor, kind,
            {% for column in ['level', 'note'] -%}
            max_by({{ column }}, {{ ranking(['round(' ~ stake ~ ', 2)', 'level']) }}) as {{ column }},
            {% endfor -%}
            count(*) as levels,
            sum({{ stake }}) as stake
        from {{ checks }}
        where is_alert
        group by coverage, factor, kind
    ) as factors
){% endset %}
select {{ first_note(
    {'unrated_alert': "kind = 'unrated'", 'year_alert': "kind = 'year'", 'level_alert': 'true'},
    coverage='coverage', factor='factor', level='level', finding='note', stake='round(stake, 2)',
    more=note_if('levels > 1', 'more_alerts', alerts='levels - 1', factor='factor')
) }} as note
from {{ alerts }} as alerts
where position <= {{ most_alerts }}
union all
select {{ note('smaller_alerts', factors=joined_texts('factor')) }} as note from {{ alerts }} as alerts
where position > {{ most_alerts }}
having count(*) > 0
{% endcall %}

{% call(tested, rates) when_built('tested_prices', 'base_rates') %}
select {{ note('uncovered_trend', coverage='coverage', trend='min(cost_trend)') }} as note
from {{ tested }}
cross join (select count(*) as coverages from {{ rates }}) as book
where abs(cost_trend) >= 0.01 and cost_trend_p_value * book.coverages < 0.01
group by coverage
{% endcall %}

{% call(scores, fits) when_built('model_validation', 'model_fits') %}
select {{ note(
    'no_better_than_flat', target='scores.target', is_count="scores.target = 'frequency'",
    coverages=joined_texts('scores.coverage')
) }} as note
from {{ scores }} as scores
inner join {{ fits }} as fits on {{ same('scores', 'fits', ['coverage', 'target', 'model']) }}
inner join {{ scores }} as flat
    on {{ same('scores', 'flat', ['coverage', 'target', 'scheme']) }} and flat.model = 'average'
-- Most factors say nothing of severity, so a model that is all but flat is no news there.
where
    fits.selected and scores.scheme = 'folds' and case
        when scores.target = 'frequency'
            then {{ setting('factors') | length > 0 }} and scores.deviance > flat.deviance * (1 - 1e-9)
        else {{ severity_factors() | length > 0 }} and scores.deviance > flat.deviance * 1.002 + 1e-9
    end
group by scores.target
union all
select {{ note('unconverged_tariff', coverages=joined_texts('coverage')) }} as note from {{ fits }}
where selected and not converged
having count(*) > 0
{% endcall %}

{% call(factors) when_built('claim_driven_factors') %}
select {{ note('claims_charged_twice', factor='factor', coverages=joined_texts('coverage')) }} as note
from {{ factors }}
group by factor
{% endcall %}

{% call(rates) when_built('base_rates') %}
select {{ note('seasons', coverage='coverage', change='frequency_season * severity_season - 1') }} as note
from {{ rates }}
where abs(frequency_season * severity_season - 1) >= 0.001
union all
select {{ note('no_premium', coverage='coverage') }} as note from {{ rates }}
where base_premium is null and {{ any_row(ref('ratehouse', 'book'), 'has_amounts') }}
union all
select {{ note('excess_from_experience', coverage='coverage') }} as note from {{ rates }}
where excess_basis <> {{ setting_sql('excess_load') }}
{% endcall %}

{% call(months) when_built('exposure_months') %}
select {{ note('few_months', coverages=joined_texts('coverage')) }} as note
from (
    select coverage from {{ months }}
    where exposure > 0
    group by coverage
    having count(distinct month % 12) < 10
) as partial
having count(*) > 0
{% endcall %}

{% call(years, development) when_built('cell_years', 'year_development') %}
select {{ note('undeveloped_excess', coverage='years.coverage', share=missing_excess) }} as note
from {{ years }} as years
inner join {{ development }} as development on {{ same('years', 'development', ['coverage', 'year']) }}
group by years.coverage
having {{ missing_excess }} >= 0.02
union all
select {{ note('few_claims', coverage='coverage', claims='sum(claim_count)') }} as note from {{ years }}
group by coverage
having sum(claim_count) between 1 and 99
{% endcall %}

{% for table, code, condition in [
    ('frequency_trends', 'no_frequency_trend', 'relativity is null'),
    ('layer_factors', 'no_lower_deductibles', 'frequency_factor is null'),
] -%}
{% call(fits) when_built(table) %}
select {{ note(code, coverages=joined_texts('coverage')) }} as note from {{ fits }}
where {{ condition }}
having count(*) > 0
{% endcall %}
{% endfor %}

{% call(rates) when_built('rate_tables') %}
select {{ note('adjusted_cells', coverage='coverage') }} as note from {{ rates }}
where term = '{{ cell_term() }}'
group by coverage
{% endcall %}

{% call(contracts) when_built('tariff_contracts') %}
select {{ note(
    'large_coefficients', contracts='count(distinct contract_id)', most='max(selected_coefficient)',
    coverage='max_by(coverage, selected_coefficient)', stake='round(sum(pure_premium - prior_premium), 2)'
) }} as note
from {{ contracts }}
where selected_coefficient > 5 and (selected_premium is not null or pure_premium is null)
having count(*) > 0
{% endcall %}

{% call(loadings) when_built('coverage_loadings') %}
select {{ note(
    'unloaded_rate_change' if any_row(ref('ratehouse', 'book'), 'has_premium') else 'no_loadings',
    coverages=some('coverage')
) }} as note
from {{ loadings }}
where not is_loaded and {{ any_row(ref('ratehouse', 'book'), 'has_amounts') }}
having count(*) > 0
{% endcall %}
