{{ config(materialized='view') }}

select cast(null as string) as note where false

{% call(indications, years) when_built('rate_indications', 'indication_years') %}
select {{ note('no_indication', coverages=some('coverage')) }} as note from {{ ref('ratehouse', 'base_rates') }}
where
    coverage not in (select indicated.coverage from {{ indications }} as indicated)
    and {{ any_row(ref('ratehouse', 'book'), 'has_premium') }}
having count(*) > 0
union all
select {{ note(
    'indication_period', term='term_months', period=setting('rates_period'), start='min(effective_date)',
    coverages=note_if('min(term_lengths) > 1', 'of_coverages', coverages=joined_texts('coverage'))
) }} as note
from {{ indications }}
cross join (select count(distinct term_months) as term_lengths from {{ indications }}) as lengths
group by term_months
union all
select {{ note('no_rate_changes', coverages=some('coverage')) }} as note from {{ indications }}
where coverage not in (select levels.coverage from {{ rate_levels() }} as levels)
having count(*) > 0
union all
select {{ note('late_rate_change', date='max(levels.effective_date)') }} as note
from {{ rate_levels() }} as levels
inner join {{ indications }} as indicated on levels.coverage = indicated.coverage
where levels.effective_date >= indicated.effective_date
having count(*) > 0
union all
select {{ note('exposure_without_premium', exposure='sum(exposure_without_premium)') }} as note from {{ years }}
having sum(exposure_without_premium) >= 0.5
{% endcall %}

{% call(trends) when_built('rate_trends') %}
select {{ note(
    'unexpected_trend', measure='measure', is_cost="measure = 'pure_premium'", coverage='min(coverage)',
    count='count(*)', trend='min_by(annual_trend, coverage)', assumed='min_by(assumed_trend, coverage)'
) }} as note
from {{ trends }}
where
    measure in ('pure_premium', 'average_premium') and assumed_trend not between lower_bound and upper_bound
    and abs(annual_trend - assumed_trend) > 0.01
group by measure
{% endcall %}
