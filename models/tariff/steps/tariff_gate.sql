{{ config(post_hook="{{ refuse_problems(this) }}") }}

select 'setting premium_principle: for ' || coverage || ', ' || principle || ' ' || note as problem
from {{ ref('ratehouse', 'premium_principles') }}
where selected and safety is null
union all
select problem from {{ fitted('problems') }} as problems
-- depends_on: {{ ref('ratehouse', 'pricing_gate') }}
