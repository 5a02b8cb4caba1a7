{{ config(post_hook="{{ refuse_problems(this) }}") }}

select {{ note('coverage_loadings_take_all', coverage='coverage') }} as problem
from {{ ref('ratehouse', 'coverage_loadings') }}
where variable_cost + commission + profit >= 1
union all
select {{ note('no_current_base', coverage='coverage') }} as problem
from {{ assumption('current_tariff') }} as given
group by coverage
having count(*) filter (where factor = 'intercept') <> 1
union all
select distinct
    {{ note('no_current_level', coverage='given.coverage', factor='given.factor', level='given.level') }} as problem
from ({{ by_factor(ref('ratehouse', 'fit_cells'), ['coverage', 'exposure'], 'piece') }}) as cells
inner join {{ current_relativities() }} as given on {{ same('cells', 'given', ['coverage', 'factor', 'piece']) }}
where cells.exposure > 0 and given.relativity is null
union all
{{ unmatched_levels('current_tariff') }}
{% for name in ['current_tariff', 'loadings', 'rate_changes', 'rate_targets'] -%}
union all
{{ unmatched_coverages(name) }}
{% endfor %}
