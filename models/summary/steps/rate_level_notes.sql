{{ config(materialized='view') }}
{%- set indications = ref('ratehouse', 'rate_indications') %}

{% call of_built_parts() -%}
{% call note('skipped', 'indication', "'There is no rate indication for ' || " ~ some_coverages() ~ " || '. It needs premiums and the cost of claims in a year that has a weight.'") %}
from {{ ref('ratehouse', 'base_rates') }}
where coverage not in (select indicated.coverage from {{ indications }} as indicated) and (select book.has_premium from {{ ref('ratehouse', 'book') }} as book)
having count(*) > 0
{% endcall %}
union all
{% call note('assumed', 'indication', "'The indication' || case when min(term_lengths) > 1 then ' of ' || " ~ joined_texts('coverage') ~ " else '' end || ' is for policies of ' || " ~ counted('term_months', 'month') ~ " || ', written in the " ~ setting('rates_period') ~ " months from ' || cast(min(effective_date) as string) || '. Set policy_term, rates_period or rates_effective_date to change that.'") %}
from {{ indications }} cross join (select count(distinct term_months) as term_lengths from {{ indications }}) as lengths group by term_months
{% endcall %}
union all
{% call note('assumed', 'indication', "'rate_changes has no row for ' || " ~ some_coverages() ~ " || ', so past premiums are taken to be at the present rates.'") %}
from {{ indications }} where coverage not in (select levels.coverage from {{ rate_levels() }} as levels) having count(*) > 0
{% endcall %}
union all
{% call note('warning', 'indication', "'The rate change of ' || cast(max(levels.effective_date) as string) || ' does not come before the new rates. It counts in the present rates, so the indicated change comes on top of it.'") %}
from {{ rate_levels() }} as levels inner join {{ indications }} as indicated on levels.coverage = indicated.coverage
where levels.effective_date >= indicated.effective_date having count(*) > 0
{% endcall %}
union all
{% call note('warning', 'indication', "'The indication leaves out ' || " ~ whole('sum(exposure_without_premium)') ~ " || ' vehicle-years that have no premium, and their claims.'") %}
from {{ ref('ratehouse', 'indication_years') }} having sum(exposure_without_premium) >= 0.5
{% endcall %}
union all
{% call note('warning', 'indication', "'The ' || replace(measure, '_', ' ') || ' of ' || " ~ coverage_name('min(coverage)') ~ " || ' has moved by ' || " ~ signed_percent('min_by(annual_trend, coverage)') ~ " || ' a year, and the indication assumes ' || " ~ signed_percent('min_by(assumed_trend, coverage)') ~ " || '. ' || case when count(*) > 1 then 'rate_trends has more like it. ' else '' end || case when measure = 'pure_premium' then 'Check inflation_indices, or set loss_trend.' else 'List past changes in rate_changes, or set premium_trend.' end") %}
from {{ ref('ratehouse', 'rate_trends') }}
where measure in ('pure_premium', 'average_premium') and assumed_trend not between lower_bound and upper_bound and abs(annual_trend - assumed_trend) > 0.01
group by measure
{% endcall %}
{%- endcall %}
