with rejected as (
    select * from {{ ref('ratehouse', 'row_fates') }}
    where fate = 'rejected'
)

{% for input in ['policies', 'claims', 'movements', 'triangles'] %}
select
    rejected.input,
    rejected.row_number,
    rejected.reason,
    received.amount,
    coalesce(received.source_row, {{ json_text('received.source_cells') }}) as source_row
from rejected
inner join (
    select row_number, {{ received_amount(input) }} as amount, source_row, source_cells
    from {{ ref('ratehouse', 'input_' ~ input) }}
    where row_number in (select own.row_number from rejected as own where own.input = '{{ input }}')
) as received on rejected.row_number = received.row_number
where rejected.input = '{{ input }}'
{{ 'union all' if not loop.last }}
{% endfor %}
