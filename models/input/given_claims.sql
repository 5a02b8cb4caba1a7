{{ config(materialized='view', enabled=is_in_project('claims')) }}

{{ project_input('claims') }}
