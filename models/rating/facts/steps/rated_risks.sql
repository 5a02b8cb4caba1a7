{{ config(materialized='view') }}

select
    {{ listed(['contract_id', 'coverage', 'year', 'risk_id', 'vehicle_id', 'segment', 'given_class', 'is_intensive_use'], 'risks') }}
    {{ listed(['last_day', 'vehicles', 'annual_premium', 'surcharge', 'exposure', 'earned_premium', 'row_number'], 'risks') }}
    cells.cell_id,
    cells.fit_cell_id
from {{ ref('ratehouse', 'risks') }} as risks
-- Every risk has a cell. As an inner join, DuckDB expects a row per cell, and builds later joins on the wrong side.
left join {{ ref('ratehouse', 'profile_cells') }} as cells
    on {% for column in level_columns() %}risks.{{ column }} = cells.value_{{ loop.index }} and {% endfor %}true
where risks.exclusion is null
