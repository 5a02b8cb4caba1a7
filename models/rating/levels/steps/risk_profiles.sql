select
    {{ listed(level_columns()) }}
    round(sum(exposure), 6) as exposure
from {{ ref('ratehouse', 'risks') }}
where exclusion is null
{% if level_columns() %}group by {{ level_columns() | join(', ') }}{% endif %}
-- depends_on: {{ ref('ratehouse', 'rejection_gate') }}
