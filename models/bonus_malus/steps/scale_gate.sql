{{ config(post_hook="{{ refuse_problems(this) }}") }}

with {{ scale_rows() }}

select {{ note('kernel_problem', problem='problem') }} as problem
from ({{ call_udf('scale_problems', with_scales({})) }}) as problems
-- depends_on: {{ ref('ratehouse', 'assumption_checks') }}
