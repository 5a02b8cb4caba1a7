{{ config(post_hook="{{ refuse_problems(this) }}") }}
{%- set most_levels, most_cells = 1000, 1000000 %}

with levels as (
    select * from {{ ref('factor_levels') }}
),

sizes as (
    select factor, count(distinct level) as levels from levels
    group by factor
)

select
    'factors: they have ' || cast(sum(levels) as string) || ' levels together, over the limit of {{ most_levels }}. "'
    || max_by(factor, levels) || '" has ' || cast(max(levels) as string) || ': group them in level_groups, or leave it out.' as problem
from sizes
having sum(levels) > {{ most_levels }}
union all
select 'factors: they make ' || cast(max(cell_id) as string) || ' cells, over the limit of {{ most_cells }}. Use fewer factors or levels.' as problem
from {{ ref('profile_cells') }}
having max(cell_id) > {{ most_cells }}
union all
select 'factor_bands, factor "' || factor || '": the value ' || min(value) || ' is below its first lower_bound' as problem
from levels
where
    treatment = 'as it came' and {{ parse_text('value', 'number') }} is not null
    and factor in (select given.factor from {{ assumption('factor_bands') }} as given)
group by factor
union all
{{ unmatched_coverages('large_loss_thresholds') }}
