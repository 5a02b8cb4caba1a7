select
    {{ listed(level_columns()) }}
    coverage,
    round(sum(exposure), 6) as exposure
from {{ ref('ratehouse', 'risks') }}
where exclusion is null
group by {{ listed(level_columns()) }}coverage
-- depends_on: {{ ref('ratehouse', 'rejection_gate') }}
