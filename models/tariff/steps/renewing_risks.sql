{{ config(materialized='view', tags='derived') }}

select
    {{ listed(['contract_id', 'coverage', 'vehicle_id', 'cell_id', 'fit_cell_id', 'segment'], 'risks') }}
    {{ listed(['vehicles', 'surcharge', 'last_day', 'exposure', 'current_premium'] + carried_columns(), 'risks') }}
    {{ listed(['z', 'has_history', 'is_claim_free', 'frequency_coefficient', 'severity_coefficient'], 'risks') }}
    rates.frequency_relativity,
    rates.severity_relativity
from {{ stored('closing_risks') }} as risks
inner join {{ stored('cell_relativities') }} as rates on {{ same('risks', 'rates', ['coverage', 'cell_id']) }}
