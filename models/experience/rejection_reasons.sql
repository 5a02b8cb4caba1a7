with fates as (
    select
        fates.*,
        case when fates.fate = 'rejected' then {{ replace_all('fates.reason', '(?s) ".*"', '') }} else fates.reason end as cause,
        received.amount
    from {{ ref('ratehouse', 'row_fates') }} as fates
    inner join {{ ref('ratehouse', 'received_rows') }} as received on {{ same('received', 'fates', ['input', 'row_number']) }}
)

select
    input,
    fate,
    cause as reason,
    count(*) as row_count,
    sum(amount) as amount,
    min(row_number) as example_row,
    min_by(reason, row_number) as example
from fates
group by input, fate, cause
