{%- set steps = ['method_notes', 'rate_level_notes', 'price_notes', 'selection_notes'] %}
{%- set steps = ['monitoring_notes'] if is_monitoring() else steps %}

with notes as (
    {% for step in ['extract_notes', 'input_notes'] + steps -%}
    select note, {{ step == 'input_notes' }} as is_of_inputs from {{ ref('ratehouse', step) }}
    {{ 'union all' if not loop.last }}
    {% endfor %}
),

worded as (
    select
        {% for field in ['kind', 'topic', 'message', 'is_aside', 'code', 'subject', 'plain_message', 'stake', 'share',
            'coverage'] -%}
        {{ said('note', field) }} as {{ field }},
        {% endfor -%}
        is_of_inputs
    from notes
),

costs as (
    select cast(null as string) as coverage, cast(null as double) as cost where false
    {% call(years) when_built('cell_years') %}
    select coverage, sum(ultimate_cost) as cost from {{ years }}
    group by coverage
    {% endcall %}
),

whole as (
    select sum(cost) as cost from costs
)

select
    {{ listed(['kind', 'topic', 'message', 'is_aside', 'code', 'subject'], 'worded') }}
    case when worded.kind in ('warning', 'rejected') then worded.plain_message end as plain_message,
    case
        when worded.kind in ('warning', 'rejected')
            then round(coalesce(worded.stake, worded.share * coalesce(costs.cost, whole.cost)))
    end as stake
from worded
left join costs on worded.coverage = costs.coverage
cross join whole
-- Monitoring makes no tariff, so it has no use for what the inputs lack for one.
where
    not (worded.is_of_inputs and {{ is_monitoring() }})
    or worded.kind in ('rejected', 'excluded') or worded.topic in ('quality', 'policies', 'inflation')
