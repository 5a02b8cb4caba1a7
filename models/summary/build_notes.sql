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
        {% for field in ['kind', 'topic', 'message', 'is_aside', 'code', 'subject'] -%}
        {{ said('note', field) }} as {{ field }},
        {% endfor -%}
        is_of_inputs
    from notes
)

select kind, topic, message, is_aside, code, subject from worded
-- Monitoring makes no tariff, so it has no use for what the inputs lack for one.
where
    not (is_of_inputs and {{ is_monitoring() }})
    or kind in ('rejected', 'excluded') or topic in ('quality', 'policies', 'inflation')
