select kind, topic, message from {{ ref('input_notes') }}
union all
select kind, topic, message from {{ ref('method_notes') }}
union all
select kind, topic, message from {{ ref('extract_notes') }}
