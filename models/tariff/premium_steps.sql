{{ config(materialized=derived(), tags='derived') }}
{%- set steps = premium_steps(is_selected()) %}
{%- set amounts = steps.values() | list %}

with steps as (
    select *, {{ each_integer(1, amounts | length) }} as step from {{ stored('contract_prices') }}
    where total_premium is not null
)

select
    contract_id,
    coverage,
    step,
    case step {% for name in steps %}when {{ loop.index }} then '{{ name }}' {% endfor %}end as step_name,
    case step
        {% for amount in amounts %}when {{ loop.index }} then {{ amount }} - {{ loop.previtem or 0 }} {% endfor %}
    end as amount,
    case step {% for amount in amounts %}when {{ loop.index }} then {{ amount }} {% endfor %}end as running_total
from steps
