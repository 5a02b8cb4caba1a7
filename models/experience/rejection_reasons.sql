select
    fates.input,
    fates.fate,
    fates.cause as reason,
    count(*) as row_count,
    sum(received.amount) as amount,
    min(fates.row_number) as example_row,
    min_by(fates.reason, fates.row_number) as example
from {{ ref('ratehouse', 'row_fates') }} as fates
inner join {{ ref('ratehouse', 'received_rows') }} as received
    on {{ same('received', 'fates', ['input', 'row_number']) }}
group by fates.input, fates.fate, fates.cause
