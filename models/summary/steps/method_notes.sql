{{ config(materialized='view') }}
{%- set method = setting_sql('reserving_method') %}

select {{ note('undated_claims') }} as note from {{ ref('ratehouse', 'claim_costs') }}
where
    occurrence_date is null and report_date is not null
    and {{ grain_months() < 12 or setting('fiscal_year_start') > 1 }}
having count(*) > 0

{% call(events) when_built('claim_events') %}
select {{ note('no_report_dates', coverages=some('coverage')) }} as note
from (
    select coverage from {{ ref('ratehouse', 'claim_costs') }} group by coverage having count(report_date) = 0
) as undated
where coverage not in (select events.coverage from {{ events }} as events where events.measure = 'reported_count')
having count(*) > 0
{% endcall %}

{% call(origins) when_built('origin_facts') %}
select {{ note('unfinished_origin') }} as note from {{ origins }}
where earned_share is not null
having count(*) > 0
{% endcall %}

{% call(totals) when_built('reserve_totals') %}
select {{ first_note(
    {'no_reserve': 'count(reserve) = 0', 'no_reserve_range': "note_code = 'no_range'", 'reserve_fallback': 'true'},
    method='method', triangles=some('triangle'), cause='note',
    is_aside="method not in ('chain_ladder', 'blend', 'calibrated', " ~ method ~ ')'
) }} as note
from {{ totals }}
where
    note_code <> 'no_error' and (method = 'chain_ladder' or note_code <> 'lone_diagonal') and (
        method in ('chain_ladder', 'bootstrap', 'bornhuetter_ferguson', {{ method }})
        or (method = 'blend' and triangle like '%/paid') or (method = 'calibrated' and note_code = 'no_range')
    )
group by method, note_code, note
union all
select {{ note('unfitted_curve', triangles=some('triangle'), is_aside=true) }} as note
from (select distinct triangle from {{ totals }} where note_code = 'unconverged_curve') as unfitted
having count(*) > 0
{% endcall %}

{% call(selected) when_built('selected_ultimates') %}
select {{ note('chain_ladder_instead', triangles=some('triangle')) }} as note
from (select distinct triangle from {{ selected }} where method = 'chain_ladder' and reason is null) as replaced
where {{ method }} not in ('auto', 'chain_ladder')
having count(*) > 0
{% endcall %}

{% call(years) when_built('year_development') %}
select {{ note(
    'known_claims_move', coverage='max_by(coverage, abs(growth))', growth='max_by(growth, abs(growth))'
) }} as note
from (select coverage, max_by(growth_factor, year) - 1 as growth from {{ years }} group by coverage) as latest
where abs(growth) >= 0.005
having count(*) > 0
{% endcall %}

{% call(checks) when_built('reserving_checks') %}
select {{ note('failed_reserving_test', test='test', triangles=some('triangle'), verdict='verdict') }} as note
from {{ checks }}
where not passed
group by test, verdict
{% endcall %}

{% for table, (name, kind) in {
    'model_fits': ('model', none), 'count_law_tests': ('law', 'law'), 'credibility_classes': ('estimator', 'estimator'),
}.items() -%}
{% call(fits) when_built(table) %}
select {{ note('unconverged_fits', fits=some('fit'), table=text_literal(table)) }} as note
from (select distinct {{ fit_name(name, kind) }} as fit from {{ fits }} where not converged) as fits
having count(*) > 0
{% endcall %}
{% endfor %}

{% set is_chosen %}
    (method = 'severity' and {{ setting('severity_credibility') }}) or coverage || method in (
        select chosen.coverage || chosen.method from {{ rows_of('fitted_credibility', 'comparisons') }} as chosen
        where chosen.selected
    )
{% endset %}
{% for table, (name, kind, sets_price) in {
    'model_fits': ('model', none, 'selected'),
    'count_law_fits': ('law', 'law', 'false'),
    'credibility_parameters': ('method', none, is_chosen),
    'bonus_malus_scales': ('scale', 'scale', 'false'),
}.items() -%}
{% call(fits) when_built(table) %}
select {{ first_note(
    {'skipped_fits': "note_code in ('too_slow', 'too_many_plain_levels', 'counts_too_large')", 'fit_fallback': 'true'},
    fits=some('fit'), cause='note', is_aside='not sets_price'
) }} as note
from (
    select distinct {{ fit_name(name, kind) }} as fit, coalesce({{ sets_price }}, false) as sets_price, note, note_code
    from {{ fits }}
) as fits
where note is not null
group by note, note_code, sets_price
{% endcall %}
{% endfor %}

{% call(levels) when_built('relativities') %}
select {{ note(
    'relativity_fallback', cause='note',
    relativities=some(note('relativity', target='target', factor='factor', level='level', coverage='coverage'))
) }} as note
from {{ levels }}
where note_code not in ('base', 'only_level', 'not_in_model', 'merged', 'control', 'from_the_start')
group by note
{% endcall %}

{% call(gains) when_built('term_gains') %}
select {{ note(
    'controlled_factor', factor='factor', only=note_if('min(target) = max(target)', 'for_target', target='min(target)')
) }} as note
from {{ fitted('terms') }} as terms
where is_control
group by factor
{% endcall %}

{% call(credibility) when_built('fitted_credibility') %}
select {{ note('unjudged_experience_rating', coverage='coverage', method='method', cause='reason') }} as note
from {{ rows_of('fitted_credibility', 'comparisons') }} as comparisons
where reason_code = 'nothing_to_forecast'
{% endcall %}

{% call(paths) when_built('bonus_malus_paths') %}
select {{ note('sampled_paths') }} as note from {{ ref('ratehouse', 'coverage_years') }}
having sum(risks) > 500000 and {{ setting_sql('scale_paths') }} = 'auto'
{% endcall %}
