with notes as (
    select kind, topic, message from {{ ref('ratehouse', 'extract_notes') }}
    union all
    {% if is_monitoring() -%}
    select kind, topic, message from {{ ref('ratehouse', 'input_notes') }}
    where kind in ('rejected', 'excluded') or topic in ('quality', 'policies', 'inflation')
    union all
    select kind, topic, message from {{ ref('ratehouse', 'monitoring_notes') }}
    {%- else -%}
    select kind, topic, message from {{ ref('ratehouse', 'input_notes') }}
    union all
    select kind, topic, message from {{ ref('ratehouse', 'method_notes') }}
    union all
    select kind, topic, message from {{ ref('ratehouse', 'rate_level_notes') }}
    union all
    select kind, topic, message from {{ ref('ratehouse', 'price_notes') }}
    {%- endif %}
)

select
    kind,
    replace(topic, 'aside: ', '') as topic,
    message,
    topic like 'aside: %' as is_aside
from notes
