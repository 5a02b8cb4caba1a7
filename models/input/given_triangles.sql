{{ config(materialized='view', enabled=is_in_project('triangles')) }}

{{ project_input('triangles') }}
