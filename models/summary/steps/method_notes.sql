{{ config(materialized='view') }}

{% call of_built_parts() -%}
{% call note('skipped', 'reserving', "'No report dates for ' || " ~ such_as('coverages', 'coverage') ~ " || ': nothing is developed, so late claims are missing from the tariff.'") %}
from (select coverage from {{ ref('ratehouse', 'claim_costs') }} group by coverage having count(report_date) = 0) as undated
where coverage not in (select events.coverage from {{ ref('ratehouse', 'claim_events') }} as events where events.measure = 'reported_count')
having count(*) > 0
{% endcall %}
union all
{% call note('warning', 'reserving', "'Some claims have a year and no date. They count in January, which distorts triangles that are not by calendar year.'") %}
from {{ ref('ratehouse', 'claim_costs') }}
where occurrence_date is null and report_date is not null and {{ 'true' if grain_months() < 12 or setting('fiscal_year_start') > 1 else 'false' }}
having count(*) > 0
{% endcall %}
union all
{% call note('assumed', 'reserving', "'The valuation date cuts the last origin short. Its ultimate is for the claims that have occurred: see reserves.earned_share.'") %}
from {{ ref('ratehouse', 'origin_facts') }} where earned_share is not null having count(*) > 0
{% endcall %}
union all
select
    case when note like 'no reserve%' then 'skipped' else 'fallback' end as kind,
    'reserving' as topic,
    method || ' on ' || {{ such_as('triangles', 'triangle') }} || ': ' || note || '.' as message
from {{ ref('ratehouse', 'reserve_totals') }}
where
    note is not null and note <> 'the method has no error'
    and (method = 'chain_ladder' or note not like '%lone diagonal%')
    and (method in ('chain_ladder', 'bootstrap', 'bornhuetter_ferguson', {{ setting_sql('reserving_method') }}) or (method = 'blend' and triangle like '%/paid'))
group by method, note
union all
{% call note('fallback', 'reserving', "'Chain Ladder is selected for ' || " ~ such_as('triangles', 'triangle') ~ " || ', where reserving_method has no result.'") %}
from (
    select distinct triangle from {{ ref('ratehouse', 'selected_ultimates') }}
    where method = 'chain_ladder' and method <> {{ setting_sql('reserving_method') }} and reason is null
) as replaced
having count(*) > 0
{% endcall %}
union all
{% call note('fallback', 'reserving', "'A curve of Clark did not converge on ' || " ~ such_as('triangles', 'triangle') ~ " || ', and has no reserve there.'") %}
from (select distinct triangle from {{ ref('ratehouse', 'reserve_totals') }} where note like '%did not converge') as unfitted
having count(*) > 0
{% endcall %}
union all
{% call note('assumed', 'reserving', "'The known claims of ' || coverage || ' are expected to move by ' || " ~ percent('max_by(growth_factor, year) - 1') ~ " || ' in the last year, as earlier ones did, and the tariff allows for it. develop_known_claims=false turns this off.'") %}
from {{ ref('ratehouse', 'year_development') }} group by coverage having abs(max_by(growth_factor, year) - 1) >= 0.005
{% endcall %}
union all
{% call note('warning', 'reserving', "'The test of ' || replace(test, '_', ' ') || ' fails on ' || " ~ such_as('triangles', 'triangle') ~ " || '. ' || verdict") %}
from {{ ref('ratehouse', 'reserving_checks') }} where not passed group by test, verdict
{% endcall %}
union all
{% for model, name in {
    'model_fits': "coverage || ' ' || model",
    'count_law_tests': "coverage || ' ' || law || ' law'",
    'credibility_classes': "coverage || ' jewell ' || estimator",
}.items() -%}
{% call note('warning', 'fits', such_as('fits', 'name') ~ " || ' did not converge.'") %}
from (select distinct {{ name }} as name from {{ ref('ratehouse', model) }} where not converged) as fits
having count(*) > 0
{% endcall %}
union all
{% endfor -%}
{% for model, name in {
    'model_fits': "coverage || ' ' || model",
    'count_law_fits': "coverage || ' ' || law || ' law'",
    'credibility_parameters': "coverage || ' ' || method",
    'bonus_malus_scales': "coverage || ' ' || scale || ' scale'",
}.items() -%}
select
    case when note like 'skipped%' or note like 'not fitted%' then 'skipped' else 'fallback' end as kind,
    'fits' as topic,
    {{ such_as('fits', 'name') }} || ': ' || note || '.' as message
from (
    select distinct {{ name }} as name, note from {{ ref('ratehouse', model) }}
    {% if model == 'model_fits' %}where model <> 'poisson_shrunk' or log_likelihood is null{% endif %}
) as fits
where note is not null
group by note
union all
{% endfor -%}
{% call note('fallback', 'relativities', such_as('relativities', "coverage || ' ' || target || ' ' || factor || ' \"' || level || '\"'") ~ " || ': ' || note || '.'") %}
from {{ ref('ratehouse', 'relativities') }} where note not in ('base', 'the only level', 'not in the model', 'merged with another level') and note not like 'a control%' group by note
{% endcall %}
union all
{% call note('assumed', 'relativities', "factor || ' is a control' || case when min(target) = max(target) then ' for ' || min(target) else '' end || ': it is in the fit, and moves no price.'") %}
from {{ ref('ratehouse', 'term_gains') }} where note like 'a control%' group by factor
{% endcall %}
union all
{% call note('warning', 'tariff', "'The forced frequency model of ' || coverage || ' is no product of small tables. rate_tables has the rest of its price by cell, and a cell that the book never had gets none.'") %}
from {{ ref('ratehouse', 'rate_tables') }} where term = '{{ cell_term() }}' group by coverage
{% endcall %}
union all
{% call note('warning', 'tariff', "'The tariff of ' || coverage || ' rests on ' || cast(sum(claim_count) as string) || ' claims.'") %}
from {{ ref('ratehouse', 'cells') }} group by coverage having sum(claim_count) between 1 and 99
{% endcall %}
union all
{% call note('skipped', 'tariff', "rates.coverage || ' has no premium: it has no claims, or their total cost is not above 0.'") %}
from {{ ref('ratehouse', 'base_rates') }} as rates cross join {{ ref('ratehouse', 'book') }} as book where rates.base_premium is null and book.has_amounts
{% endcall %}
union all
{% call note('fallback', 'tariff', "'The excess load of ' || coverage || ' comes from experience: a Pareto load needs a threshold, and claims above it.'") %}
from {{ ref('ratehouse', 'base_rates') }} where excess_basis <> {{ setting_sql('excess_load') }}
{% endcall %}
union all
{% call note('fallback', 'credibility', "coverage || ' uses ' || method || ': ' || reason || '.'") %}
from {{ ref('ratehouse', 'credibility_comparison') }} where reason like 'no contract%'
{% endcall %}
union all
{% call note('warning', 'credibility', "cast(count(*) as string) || ' contract(s) of ' || coverage || ' get a coefficient over 5, up to ' || " ~ whole('max(coefficient)') ~ " || '. --set coefficient_cap bounds it.'") %}
from {{ ref('ratehouse', 'tariff_contracts') }} where coefficient > 5 group by coverage
{% endcall %}
union all
{% call note('assumed', 'loadings', "'No loadings for ' || " ~ such_as('coverages', 'coverage') ~ " || ': the commercial premium is the pure premium, and the rate change leaves out expenses.'") %}
from {{ ref('ratehouse', 'coverage_loadings') }} where not is_loaded and (select book.has_amounts from {{ ref('ratehouse', 'book') }} as book) having count(*) > 0
{% endcall %}
union all
{% call note('skipped', 'bonus_malus', "'Paths through the scales follow a sample of the contracts. --set scale_paths=all follows every one.'") %}
from {{ ref('ratehouse', 'coverage_years') }} having sum(risks) > 500000 and {{ setting_sql('scale_paths') }} = 'auto'
-- depends_on: {{ ref('ratehouse', 'bonus_malus_paths') }}
{% endcall %}
{%- endcall %}
