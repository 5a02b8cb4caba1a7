{{ config(post_hook="{{ refuse_problems(this) }}") }}
{%- set most_factors, most_levels = var('ratehouse_schema').most_factors, 1000 if rates_on_bands() else 100000 %}
{%- if tariff_factors() | length > most_factors %}
    {%- do refuse(tariff_factors() | length ~ ' factors are over the limit of ' ~ most_factors ~ '.') %}
{%- endif %}

with sizes as (
    select
        factor,
        count(*) as levels,
        count(coalesce(lower_bound, upper_bound)) as steps,
        bool_or(is_place) and count(case when exposure > 0 then latitude end) = 0 as has_no_place
    from {{ ref('ratehouse', 'rating_levels') }}
    group by factor
),

rules as (
    {% for target in targets() -%}
    {{ factor_rules(target) }}
    {{ 'union all' if not loop.last }}
    {% endfor %}
)

select {{ note(
    'too_many_levels', levels='sum(levels)', limit=most_levels, is_plain=rates_on_bands(),
    factor='max_by(factor, levels)', most='max(levels)'
) }} as problem
from sizes
having sum(levels) > {{ most_levels }}
union all
select note as problem from ({{ date_factors() }}) as dates
where (select sum(sizes.levels) from sizes) > {{ most_levels }}
union all
select {{ note('below_first_band', factor='factor', value='min(value)') }} as problem
from {{ ref('ratehouse', 'factor_values') }}
where
    treatment = 'as it came' and number is not null
    and factor in (select given.factor from {{ assumption('factor_bands') }} as given)
group by factor
union all
select {{ note('no_known_place', factor='factor') }} as problem from sizes
where has_no_place
union all
select case
    {% for target in targets() if is_plain(target) -%}
    when rules.target = '{{ target }}' and (rules.direction is not null or rules.role = 'control') then {{ note(
        'rule_with_plain_model', factor='rules.factor', target='rules.target', model=text_literal(forced_model(target))
    ) }}
    {% endfor -%}
    when rules.direction is not null and sizes.steps < 2
        then {{ note('direction_without_order', factor='rules.factor', direction='rules.direction') }}
    when rules.role = 'control' and overrides.factor is not null
        then {{ note('overridden_control', factor='rules.factor') }}
    {% for pair in interaction_pairs() -%}
    when rules.role = 'control' and rules.factor in ({{ text_literal(pair[0]) }}, {{ text_literal(pair[1]) }})
        then {{ note('control_in_pair', factor='rules.factor') }}
    {% endfor -%}
end as problem
from rules
inner join sizes on rules.factor = sizes.factor
left join {{ assumption('relativity_overrides') }} as overrides
    on {{ same('rules', 'overrides', ['coverage', 'target', 'factor']) }}
{% for name in ['large_loss_thresholds', 'factor_rules', 'relativity_overrides'] -%}
union all
{{ unmatched_coverages(name) }}
{% endfor -%}
union all
{{ unmatched_levels('relativity_overrides') }}
union all
select {{ note('no_prior_coverage', coverages=joined_texts('given.coverage')) }} as problem
from {{ assumption('prior_rates') }} as given
left join (select distinct coverage from {{ ref('ratehouse', 'coverage_years') }}) as known
    on given.coverage = known.coverage
having count(*) > 0 and count(known.coverage) = 0
union all
select {{ note('nothing_to_start_from', source=setting_sql('start_from')) }} as problem
from {{ ref('ratehouse', 'book') }}
where
    case {{ setting_sql('start_from') }}
        when 'premiums' then not has_premium
        when 'current_tariff' then {{ not has_rows('current_tariff') }}
    end
{% for target in targets() if is_plain(target) and (setting('start_from') or has_rows('prior_rates')) -%}
union all
select {{ fixed_note('start_with_plain_model', target=target, model=forced_model(target)) }} as problem
{% endfor %}
