{{ config(materialized='view', enabled=is_in_project('policies')) }}

{{ project_input('policies') }}
