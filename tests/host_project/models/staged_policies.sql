{{ config(materialized='ephemeral') }}

select row_number() over (partition by contract_id) as row_number, * from read_csv('data/policies.csv')
