with totals as (
    select coverage, cell_id, {{ summed_measures() }}
    from {{ ref('ratehouse', 'cell_years') }}
    group by coverage, cell_id
),

pieces as (
    select
        {% for column in piece_columns() %}min({{ column }}) as {{ column }}, {% endfor %}
        cell_id
    from {{ ref('ratehouse', 'profile_cells') }}
    group by cell_id
)

select
    {% for column in level_columns() %}factor_{{ loop.index }}.level as {{ column }}, {% endfor %}
    totals.*
from totals
inner join pieces on totals.cell_id = pieces.cell_id
{% for factor in tariff_factors() -%}
left join {{ ref('ratehouse', 'level_pieces') }} as factor_{{ loop.index }}
    on
        factor_{{ loop.index }}.factor = {{ text_literal(factor) }}
        and pieces.piece_{{ loop.index }} = factor_{{ loop.index }}.piece
{% endfor %}
-- depends_on: {{ ref('ratehouse', 'level_pieces') }}
