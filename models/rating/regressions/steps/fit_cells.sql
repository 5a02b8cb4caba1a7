{{ config(materialized=derived()) }}

with totals as (
    select coverage, fit_cell_id, sum(exposure) as exposure
    from {{ ref('ratehouse', 'count_histogram') }}
    group by coverage, fit_cell_id
),

pieces as (
    select
        {% for column in piece_columns() + ['cell_id'] %}min({{ column }}) as {{ column }}, {% endfor %}
        fit_cell_id
    from {{ ref('ratehouse', 'profile_cells') }}
    group by fit_cell_id
)

select
    {{ listed(piece_columns() + ['cell_id'], 'pieces') }}
    totals.*
from totals
inner join pieces on totals.fit_cell_id = pieces.fit_cell_id
