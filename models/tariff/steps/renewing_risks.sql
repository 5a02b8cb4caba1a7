{{ config(materialized='view', tags='derived') }}

select risks.*, rates.frequency_relativity, rates.severity_relativity
from {{ stored('closing_risks') }} as risks
inner join {{ stored('cell_relativities') }} as rates on {{ same('risks', 'rates', ['coverage', 'cell_id']) }}
