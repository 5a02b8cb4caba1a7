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
    {{ factor_rules('frequency') }}
    union all
    {{ factor_rules('severity') }}
)

select
    'factors: they have ' || cast(sum(levels) as string) || ' levels together, over the limit of {{ most_levels }}{{ " for a plain model" if rates_on_bands() }}. "'
    || max_by(factor, levels) || '" has ' || cast(max(levels) as string) || ': group them in level_groups, or leave it out.' as problem
from sizes
having sum(levels) > {{ most_levels }}
union all
select 'factor_bands, factor "' || factor || '": the value ' || min(value) || ' is below its first lower_bound' as problem
from {{ ref('ratehouse', 'factor_values') }}
where treatment = 'as it came' and number is not null and factor in (select given.factor from {{ assumption('factor_bands') }} as given)
group by factor
union all
select 'places, factor "' || factor || '": none of its levels is in the policies. Check their spelling, and any leading zeros.' as problem
from sizes
where has_no_place
union all
select 'factor_rules, factor "' || rules.factor || '": ' || case
    {% for target in ['frequency', 'severity'] if is_plain(target) -%}
    when rules.target = '{{ target }}' and (rules.direction is not null or rules.role = 'control')
        then 'a rule needs the smooth model, and {{ target }}_model forces {{ forced_model(target) }}'
    {% endfor -%}
    when rules.direction is not null and sizes.steps < 2
        then 'has no order, so it cannot be ' || rules.direction || '. It needs three numbers or more, or factor_bands.'
    when rules.role = 'control' and overrides.factor is not null
        then 'is a control, which moves no price, and relativity_overrides fixes one of its relativities'
    {% for pair in interaction_pairs() -%}
    when rules.role = 'control' and rules.factor in ({{ text_literal(pair[0]) }}, {{ text_literal(pair[1]) }})
        then 'is a control, which moves no price, so it cannot be in interactions'
    {% endfor -%}
end as problem
from rules
inner join sizes on rules.factor = sizes.factor
left join {{ assumption('relativity_overrides') }} as overrides on {{ same('rules', 'overrides', ['coverage', 'target', 'factor']) }}
{% for name in ['large_loss_thresholds', 'factor_rules', 'relativity_overrides'] -%}
union all
{{ unmatched_coverages(name) }}
{% endfor -%}
union all
{{ unmatched_levels('relativity_overrides') }}
