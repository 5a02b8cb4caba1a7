{{ config(materialized='view') }}

{% for input in ['policies', 'claims', 'movements', 'triangles'] -%}
select
    '{{ input }}' as input,
    row_number,
    {{ received_amount(input) }} as amount,
    {% for column in ['claim_count', 'claim_amount'] %}
    {{ column if input == 'policies' else 'null as ' ~ column }}{{ ', ' if not loop.last }}
    {% endfor %}
from {{ ref('ratehouse', 'input_' ~ input) }}
{{ 'union all' if not loop.last }}
{% endfor %}
