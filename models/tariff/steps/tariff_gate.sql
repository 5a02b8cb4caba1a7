{{ config(post_hook="{{ refuse_problems(this) }}") }}

select 'setting premium_principle: for ' || coverage || ', ' || principle || ' ' || note as problem
from {{ ref('premium_principles') }}
where selected and safety is null
union all
select 'loadings, coverage "' || coverage || '": variable_cost + commission + profit must be under 1' as problem
from {{ ref('coverage_loadings') }}
where variable_cost + commission + profit >= 1
union all
select 'current_tariff, coverage "' || coverage || '": needs a row whose factor is intercept, with the base premium' as problem
from {{ assumption('current_tariff') }} as given
group by coverage
having count(*) filter (where factor = 'intercept') <> 1
union all
select 'current_tariff, coverage "' || levels.coverage || '": has no row for ' || levels.factor || ' "' || levels.level || '"' as problem
from {{ ref('relativities') }} as levels
where
    levels.exposure > 0
    and exists (select 1 from {{ assumption('current_tariff') }} as given where {{ same('levels', 'given', ['coverage', 'factor']) }})
    and not exists (select 1 from {{ assumption('current_tariff') }} as given where {{ same('levels', 'given', ['coverage', 'factor', 'level']) }})
{% for name in ['relativity_overrides', 'current_tariff'] -%}
union all
{{ unmatched_levels(name) }}
union all
{{ unmatched_coverages(name) }}
{% endfor -%}
union all
{{ unmatched_coverages('loadings') }}
