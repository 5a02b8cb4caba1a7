{{ config(materialized='view') }}

{%- set source = open_input('claims') %}
{%- do require_column(source, ['occurrence_date', 'occurrence_year']) %}
{%- if var('policies', none) %}
    {%- do require_column(source, ['contract_id'], ' (needed to match the policies)') %}
{%- endif %}

{{ typed_input(source) }}
