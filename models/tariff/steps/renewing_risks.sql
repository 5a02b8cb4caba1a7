{{ config(materialized='view', tags='derived') }}
{%- set cells, profiles = stored('cell_relativities'), stored('renewal_profiles') %}
{%- set by_profile = renews_by_profile() %}

select
    {{ listed(['contract_id', 'coverage', 'vehicle_id', 'cell_id', 'fit_cell_id', 'segment'], 'risks') }}
    {{ listed(['vehicles', 'surcharge', 'last_day', 'exposure', 'current_premium'] + carried_columns(), 'risks') }}
    {{ listed(['z', 'has_history', 'is_claim_free', 'frequency_coefficient', 'severity_coefficient'], 'risks') }}
    rates.frequency_relativity,
    rates.severity_relativity,
    {{ 'rates.edit_relativity' if by_profile else 'cast(1 as double)' }} as edit_relativity,
    {{ 'rates.renewal_id' if by_profile else 'cast(null as bigint)' }} as renewal_id,
    {{ 'rates.renewal_levels' if by_profile else 'cast(null as string)' }} as renewal_levels
from {{ stored('closing_risks') }} as risks
inner join {{ profiles if by_profile else cells }} as rates
    on {{ same('risks', 'rates', ['profile_id', 'segment'] if by_profile else ['coverage', 'cell_id']) }}
