{{ config(materialized='ephemeral') }}

select 1 as row_number, * from {{ source('raw', 'claims') }}
