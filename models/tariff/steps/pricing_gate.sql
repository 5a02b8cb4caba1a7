{{ config(post_hook="{{ refuse_problems(this) }}") }}

select 'loadings, coverage "' || coverage || '": variable_cost + commission + profit must be under 1' as problem
from {{ ref('ratehouse', 'coverage_loadings') }}
where variable_cost + commission + profit >= 1
union all
select 'current_tariff, coverage "' || coverage || '": needs a row whose factor is intercept, with the base premium' as problem
from {{ assumption('current_tariff') }} as given
group by coverage
having count(*) filter (where factor = 'intercept') <> 1
union all
select distinct 'current_tariff, coverage "' || given.coverage || '": has no row for ' || given.factor || ' "' || given.level || '"' as problem
from ({{ by_factor(ref('ratehouse', 'fit_cells'), ['coverage', 'exposure'], 'piece') }}) as cells
inner join {{ current_relativities() }} as given on {{ same('cells', 'given', ['coverage', 'factor', 'piece']) }}
where cells.exposure > 0 and given.relativity is null
union all
{{ unmatched_levels('current_tariff') }}
{% for name in ['current_tariff', 'loadings', 'rate_changes'] -%}
union all
{{ unmatched_coverages(name) }}
{% endfor %}
