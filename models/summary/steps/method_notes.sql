{{ config(materialized='view') }}

{% call of_built_parts() -%}
{% call note('skipped', 'reserving', "'There are no report dates for ' || " ~ some_coverages() ~ " || '. Nothing is developed, so late claims are missing from the tariff.'") %}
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
    case when method in ('chain_ladder', 'blend', {{ setting_sql('reserving_method') }}) or (method = 'calibrated' and note like 'no range%') then 'reserving' else 'aside: reserving' end as topic,
    'For ' || method || ' on ' || {{ such_as('triangles', 'triangle') }} || ', ' || case when note like 'no r%' then 'there is ' else '' end || note || '.' as message
from {{ ref('ratehouse', 'reserve_totals') }}
where
    note is not null and note <> 'the method has no error'
    and (method = 'chain_ladder' or note not like '%lone diagonal%')
    and (method in ('chain_ladder', 'bootstrap', 'bornhuetter_ferguson', {{ setting_sql('reserving_method') }}) or (method = 'blend' and triangle like '%/paid') or (method = 'calibrated' and note like 'no range%'))
group by method, note
union all
{% call note('fallback', 'reserving', "'Chain Ladder is selected for ' || " ~ such_as('triangles', 'triangle') ~ " || ', where reserving_method has no result.'") %}
from (
    select distinct triangle from {{ ref('ratehouse', 'selected_ultimates') }}
    where method = 'chain_ladder' and {{ setting_sql('reserving_method') }} not in ('auto', 'chain_ladder') and reason is null
) as replaced
having count(*) > 0
{% endcall %}
union all
{% call note('fallback', 'aside: reserving', "'A curve of Clark did not converge on ' || " ~ such_as('triangles', 'triangle') ~ " || ', and has no reserve there.'") %}
from (select distinct triangle from {{ ref('ratehouse', 'reserve_totals') }} where note like '%did not converge') as unfitted
having count(*) > 0
{% endcall %}
union all
{% call note('assumed', 'reserving', "'The tariff allows for known claims to move as earlier ones did. For ' || " ~ coverage_name('max_by(coverage, abs(growth))') ~ " || ' that is ' || " ~ signed_percent('max_by(growth, abs(growth))') ~ " || ' in the last year, and year_development has the rest. Set develop_known_claims=false to turn this off.'") %}
from (select coverage, max_by(growth_factor, year) - 1 as growth from {{ ref('ratehouse', 'year_development') }} group by coverage) as latest
where abs(growth) >= 0.005
having count(*) > 0
{% endcall %}
union all
{% call note('warning', 'reserving', "'The test of ' || replace(test, '_', ' ') || ' fails on ' || " ~ such_as('triangles', 'triangle') ~ " || '. ' || verdict") %}
from {{ ref('ratehouse', 'reserving_checks') }} where not passed group by test, verdict
{% endcall %}
union all
{% for model, name in {'model_fits': 'model', 'count_law_tests': "law || ' law'", 'credibility_classes': "estimator || ' estimator'"}.items() -%}
{% call note('warning', 'fits', "'The search for the best parameters did not converge in ' || " ~ such_as('fits', 'name') ~ " || '. See " ~ model ~ ".'") %}
from (select distinct {{ name }} || ' for ' || {{ coverage_name() }} as name from {{ ref('ratehouse', model) }} where not converged) as fits
having count(*) > 0
{% endcall %}
union all
{% endfor -%}
{% for model, name, sets_price in [
    ('model_fits', 'model', 'selected'),
    ('count_law_fits', "'the ' || law || ' law'", 'false'),
    ('credibility_parameters', 'method', "(method = 'severity' and " ~ setting('severity_credibility') ~ ") or coverage || method in (select chosen.coverage || chosen.method from " ~ ref('ratehouse', 'credibility_comparison') ~ " as chosen where chosen.selected)"),
    ('bonus_malus_scales', "'the ' || scale || ' scale'", 'false'),
] -%}
select
    case when note like 'skipped%' or note like 'not fitted%' then 'skipped' else 'fallback' end as kind,
    case when sets_price then 'fits' else 'aside: fits' end as topic,
    'In ' || {{ such_as('fits', 'name') }} || ': ' || note || '.' as message
from (
    select distinct {{ name }} || ' for ' || {{ coverage_name() }} as name, coalesce({{ sets_price }}, false) as sets_price, note
    from {{ ref('ratehouse', model) }}
) as fits
where note is not null
group by note, sets_price
union all
{% endfor -%}
{% call note('fallback', 'relativities', "'For ' || " ~ such_as('relativities', "'the ' || target || ' of ' || factor || ' \"' || level || '\"' || case when coverage = 'all' then '' else ' in ' || coverage end") ~ " || ': ' || note || '.'") %}
from {{ ref('ratehouse', 'relativities') }} where note not in ('base', 'the only level', 'not in the model', 'merged with another level') and note not like 'a control%' group by note
{% endcall %}
union all
{% call note('assumed', 'relativities', "factor || ' is a control' || case when min(target) = max(target) then ' for ' || min(target) else '' end || ': it is in the fit, and moves no price.'") %}
from {{ ref('ratehouse', 'term_gains') }} where note like 'a control%' group by factor
{% endcall %}
union all
{% call note('warning', 'tariff', "'The forced frequency model of ' || " ~ coverage_name() ~ " || ' is no product of small tables. rate_tables has the rest of its price by cell, and a cell that the book never had gets none.'") %}
from {{ ref('ratehouse', 'rate_tables') }} where term = '{{ cell_term() }}' group by coverage
{% endcall %}
union all
{% call note('warning', 'tariff', "'The tariff of ' || " ~ coverage_name() ~ " || ' rests on only ' || " ~ counted('sum(claim_count)', 'claim') ~ " || '.'") %}
from {{ ref('ratehouse', 'cells') }} group by coverage having sum(claim_count) between 1 and 99
{% endcall %}
union all
{% call note('skipped', 'tariff', "'There is no premium for ' || " ~ coverage_name('rates.coverage') ~ " || ', since it has no claims, or their total cost is not above 0.'") %}
from {{ ref('ratehouse', 'base_rates') }} as rates cross join {{ ref('ratehouse', 'book') }} as book where rates.base_premium is null and book.has_amounts
{% endcall %}
union all
{% call note('fallback', 'tariff', "'The excess load of ' || " ~ coverage_name() ~ " || ' comes from experience, since a Pareto load needs a threshold, and claims above it.'") %}
from {{ ref('ratehouse', 'base_rates') }} where excess_basis <> {{ setting_sql('excess_load') }}
{% endcall %}
union all
{% call note('fallback', 'credibility', "'The experience rating of ' || " ~ coverage_name() ~ " || ' is ' || method || ', since ' || reason || '.'") %}
from {{ ref('ratehouse', 'credibility_comparison') }} where reason like 'no contract%'
{% endcall %}
union all
{% call note('warning', 'credibility', "'The experience coefficient is over 5 for ' || " ~ counted('count(distinct contract_id)', 'contract') ~ " || ', and reaches ' || " ~ whole('max(coefficient)') ~ " || ' in ' || " ~ coverage_name('max_by(coverage, coefficient)') ~ " || '. Set coefficient_cap to bound it.'") %}
from {{ ref('ratehouse', 'tariff_contracts') }} where coefficient > 5 having count(*) > 0
{% endcall %}
union all
select
    case when book.has_premium then 'warning' else 'assumed' end as kind,
    'loadings' as topic,
    'There are no loadings for ' || {{ such_as('coverages', coverage_name('loadings.coverage')) }} || ', so the commercial premium is the pure premium.'
    || case when book.has_premium then ' The rate change and the indication leave out expenses and profit, and are too low.' else '' end as message
from {{ ref('ratehouse', 'coverage_loadings') }} as loadings
cross join (select has_premium, has_amounts from {{ ref('ratehouse', 'book') }}) as book
where not loadings.is_loaded and book.has_amounts
group by book.has_premium
union all
{% call note('skipped', 'bonus_malus', "'Paths through the scales follow a sample of the contracts. Set scale_paths=all to follow every one.'") %}
from {{ ref('ratehouse', 'coverage_years') }} having sum(risks) > 500000 and {{ setting_sql('scale_paths') }} = 'auto'
-- depends_on: {{ ref('ratehouse', 'bonus_malus_paths') }}
{% endcall %}
{%- endcall %}
