{{ config(materialized='view') }}

select
    {{ listed(['coverage', 'cell_id', 'tariff_class', 'frequency_adjustment', 'severity_adjustment']) }}
    {{ listed(['frequency_relativity', 'severity_relativity', 'base_frequency', 'base_premium']) }}
    base_excess_relativity,
    base_frequency * frequency_relativity as frequency,
    base_premium / base_frequency * severity_relativity as severity,
    base_premium / base_frequency * severity_relativity / excess_relativity / base_excess_relativity as capped_severity
from {{ ref('ratehouse', 'cell_relativities') }}
