{{ config(materialized='view') }}

{%- set source = open_input('claims') %}
{%- if var('policies', none) %}
    {%- do require_column(source, ['contract_id'], ' (needed to match the policies)') %}
{%- endif %}
{%- set is_payments = setting('claim_rows') == 'payments' %}
{%- if is_payments or 'snapshot_date' in source.columns %}
    {%- do require_column(source, ['claim_id'], ' (needed to join the rows of a claim)') %}
{%- endif %}

{#- In any other kind of input, these columns may hold anything. #}
{%- set unread = {} if 'snapshot_date' in source.columns else {'paid': 'cast(null as double)'} %}

{{ typed_input(source, unread) }}
