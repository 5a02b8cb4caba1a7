with totals as (
    select coverage, cell_id, {{ summed_measures() }}
    from {{ ref('cell_years') }}
    group by coverage, cell_id
),

levels as (
    select
        {% for column in level_columns() + rank_columns() %}min({{ column }}) as {{ column }}, {% endfor %}
        cell_id
    from {{ ref('profile_cells') }}
    group by cell_id
)

select
    {{ listed(level_columns() + rank_columns(), 'levels') }}
    totals.*
from totals
inner join levels on totals.cell_id = levels.cell_id
