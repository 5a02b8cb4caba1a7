select * from {{ ref('input_notes') }}
union all
select * from {{ ref('method_notes') }}
