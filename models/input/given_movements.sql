{{ config(materialized='view', enabled=is_in_project('movements')) }}

{{ project_input('movements') }}
