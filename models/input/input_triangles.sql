{{ config(materialized='view') }}

{%- set source = open_input('triangles') %}
{%- set extra = {'triangle': triangle_name(source)} %}

{#- The measures only stand in for the amounts. #}
{%- for measure in triangle_measures() if 'cumulative' in source.columns or 'incremental' in source.columns %}
    {%- do extra.update({measure: 'cast(null as double)'}) %}
{%- endfor %}

{{ typed_input(source, extra) }}
