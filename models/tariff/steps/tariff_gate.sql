{{ config(post_hook="{{ refuse_problems(this) }}") }}

select {{ note('no_safety_loading', coverage='coverage', principle='principle', cause='note') }} as problem
from {{ ref('ratehouse', 'premium_principles') }}
where selected and safety is null
union all
select {{ note('kernel_problem', problem='problem') }} as problem from {{ fitted('problems') }} as problems
-- depends_on: {{ ref('ratehouse', 'pricing_gate') }}
