select kind, topic, message from {{ ref('ratehouse', 'input_notes') }}
union all
select kind, topic, message from {{ ref('ratehouse', 'method_notes') }}
union all
select kind, topic, message from {{ ref('ratehouse', 'extract_notes') }}
