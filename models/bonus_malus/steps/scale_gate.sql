{{ config(post_hook="{{ refuse_problems(this) }}") }}

with {{ scale_rows() }}

{{ call_udf('scale_problems', with_scales({})) }}
-- depends_on: {{ ref('ratehouse', 'assumption_checks') }}
