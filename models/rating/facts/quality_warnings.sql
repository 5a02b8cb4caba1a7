with notes as (
    {% for step in ['extract_warnings', 'claim_warnings', 'slow_reports', 'level_warnings'] -%}
    select note from {{ ref('ratehouse', step) }}
    {{ 'union all' if not loop.last }}
    {% endfor %}
)

select {{ said('note', 'code') }} as warning, {{ said('note', 'subject') }} as subject, {{ said('note') }} as message
from notes
