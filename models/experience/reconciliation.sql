{%- set measures = {
    'rows': 'row_count', 'amount': 'amount', 'claim_count': 'claim_count', 'claim_amount': 'claim_amount'
} %}

with by_fate as (
    select
        received.input,
        coalesce(fates.fate, 'used') as fate,
        cast(count(*) as double) as row_count,
        cast(count(*) as double) as row_count_size,
        {% for column in ['amount', 'claim_count', 'claim_amount'] -%}
        cast(sum(received.{{ column }}) as double) as {{ column }},
        cast(sum(abs(received.{{ column }})) as double) as {{ column }}_size{{ ',' if not loop.last }}
        {% endfor %}
    from {{ ref('ratehouse', 'received_rows') }} as received
    left join {{ ref('ratehouse', 'row_fates') }} as fates on {{ same('received', 'fates', ['input', 'row_number']) }}
    group by all
),

measured as (
    {% for measure, column in measures.items() %}
    select input, '{{ measure }}' as measure, fate, coalesce({{ column }}, 0) as value, {{ column }}_size as size
    from by_fate
    {{ 'union all' if not loop.last }}
    {% endfor %}
)

select
    input,
    measure,
    sum(value) as received,
    {% for fate in ['used', 'excluded', 'rejected'] -%}
    sum(case when fate = '{{ fate }}' then value else 0 end) as {{ fate }},
    {% endfor -%}
    -- On absolute values, so that a recovery cannot hide a lost claim.
    coalesce({{ ratio("sum(case when fate = 'rejected' then size end)", 'sum(size)') }}, 0) as rejected_share
from measured
group by input, measure
having measure in ('rows', 'amount') or count(size) > 0
