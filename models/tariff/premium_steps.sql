{%- set amounts = premium_steps().values() | list %}

{% for name, amount in premium_steps().items() %}
select
    contract_id,
    coverage,
    cast({{ loop.index }} as bigint) as step,
    '{{ name }}' as step_name,
    {{ amount }} - {{ '0' if loop.first else amounts[loop.index0 - 1] }} as amount,
    {{ amount }} as running_total
from {{ ref('ratehouse', 'contract_prices') }}
where total_premium is not null
{{ 'union all' if not loop.last }}
{% endfor %}
