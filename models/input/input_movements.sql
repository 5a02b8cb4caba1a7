{{ config(materialized='view') }}

{%- set source = open_input('movements') %}
{%- do require_column(source, ['paid', 'reserve_change']) %}

{{ typed_input(source) }}
