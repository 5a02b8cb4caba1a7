{{ config(materialized='view') }}

with cuts as (
    {% for cut, name in {'year': 'cast(year as string)', 'coverage': 'coverage'}.items() -%}
    select
        '{{ cut }}' as cut, {{ name }} as name, {{ ratio('sum(rejected_rows)', 'sum(received_rows)') }} as share,
        sum(rejected_rows) as rejected_rows
    from {{ ref('ratehouse', 'claim_rejections') }}
    group by all
    {{ 'union all' if not loop.last }}
    {% endfor %}
)

select {{ note('uneven_rejections', cut='cut', shares=collect_structs(['name', 'share'])) }} as note
from cuts
group by cut
having count(*) > 1 and bool_or(share >= 0.01 and rejected_rows >= 3)
