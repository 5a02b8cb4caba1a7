{{ config(materialized='view') }}

select
    {{ listed(
        ['contract_id', 'coverage', 'year', 'risk_id', 'risk_key', 'vehicle_id', 'row_number', 'segment'], 'risks'
    ) }}
    {{ listed(['is_intensive_use', 'last_day', 'vehicles', 'annual_premium', 'surcharge', 'exposure'], 'risks') }}
    {{ listed(['earned_premium', 'profile_id'] + carried_columns(), 'risks') }}
    cells.cell_id,
    cells.fit_cell_id
from {{ ref('ratehouse', 'risks') }} as risks
-- Every risk has a cell. As an inner join, DuckDB expects a row per cell, and builds later joins on the wrong side.
left join {{ ref('ratehouse', 'profile_cells') }} as cells
    on
        {% if 'segment' in tariff_factors() %}risks.segment = cells.segment and{% endif %}
        risks.profile_id = cells.profile_id
where risks.exclusion is null
