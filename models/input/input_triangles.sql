{{ config(materialized='view') }}

{%- set source = open_input('triangles') %}
{%- do require_column(source, ['age', 'valuation_date']) %}
{%- do require_column(source, ['cumulative', 'incremental']) %}

{{ typed_input(source) }}
