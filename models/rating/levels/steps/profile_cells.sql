{%- set numbers = range(1, tariff_factors() | length + 1) %}

with coded as (
    select known.factor, known.value, pieces.level_number, pieces.piece
    from {{ ref('ratehouse', 'factor_levels') }} as known
    inner join {{ ref('ratehouse', 'level_pieces') }} as pieces
        on {{ same('known', 'pieces', ['factor', 'level', 'band']) }}
)

select
    profiles.profile_id,
    {% if 'segment' in tariff_factors() %}profiles.{{ level_column('segment') }} as segment,{% endif %}
    {% for number in numbers -%}
    factor_{{ number }}.piece as piece_{{ number }},
    {% endfor -%}
    {% for name, column in [('cell_id', 'level_number'), ('fit_cell_id', 'piece')] -%}
    {% if numbers -%}
    cast(
        dense_rank() over (
            order by {% for number in numbers %}factor_{{ number }}.{{ column }}{{ ', ' if not loop.last }}{% endfor %}
        ) as bigint
    )
    {%- else -%}
    cast(1 as bigint)
    {%- endif %} as {{ name }}{{ ',' if not loop.last }}
    {% endfor %}
from {{ ref('ratehouse', 'risk_profiles') }} as profiles
{% for factor in tariff_factors() -%}
left join coded as factor_{{ loop.index }}
    on
        factor_{{ loop.index }}.factor = {{ text_literal(factor) }}
        and profiles.level_{{ loop.index }} = factor_{{ loop.index }}.value
{% endfor %}
-- depends_on: {{ ref('ratehouse', 'rating_gate') }}
