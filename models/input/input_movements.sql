{{ config(materialized='view') }}

{%- set source = open_input('movements') %}

{{ typed_input(source) }}
