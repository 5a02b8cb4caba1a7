{{ config(enabled=is_monitoring()) }}

select
    *,
    row_number() over (order by {{ listed(level_columns()) }}coverage) as profile_id
from (
    select distinct {{ listed(level_columns()) }}coverage from {{ ref('ratehouse', 'risks') }}
    where exclusion is null
) as profiles
-- depends_on: {{ ref('ratehouse', 'rejection_gate') }}
