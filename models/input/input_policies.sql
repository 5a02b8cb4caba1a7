{{ config(materialized='view') }}

{%- set source = open_input('policies') %}
{%- set rules = derivations() %}
{%- do source.update({'rules': rules, 'row': policy_row(source, rules)}) %}
{%- set extra = {'derivation_error': row_derivation_fault(source, rules, source.row)} %}

{%- for key, name in raw_columns().items() %}
    {%- do extra.update({name: 'coalesce(' ~ source.row.texts.get(key, 'null') ~ ", 'unknown')"}) %}
{%- endfor %}
{%- for name, held in held_values(source).items() %}{% do extra.update({name: held.sql}) %}{% endfor %}
{%- for name in unrated_columns(source.columns) %}
    {%- do extra.update({'unrated_' ~ loop.index: input_text(source, name)}) %}
{%- endfor %}
{%- if 'end_date' in source.columns and 'year' not in source.columns %}
    {%- do require_column(source, ['start_date']) %}
{%- endif %}
{%- if 'transaction_type' in source.columns %}
    {%- do require_column(source, ['contract_id'], ' (needed to apply transactions)') %}
{%- endif %}
{%- if not (var('claims', none) or is_demo()) and 'claim_amount' in source.columns %}
    {%- do require_column(source, ['claim_count'], ' (to go with claim_amount)') %}
{%- endif %}

{%- do extra.update({
    'has_row_number': source.is_numbered | string | lower,
    'surcharge': row_surcharge(source),
    'is_intensive_use': row_intensive_use(source),
}) %}
{%- for column in ['contract_id', 'start_date', 'year', 'exposure', 'claim_count'] %}
    {%- do extra.update({'has_' ~ column: 'true' if column in source.columns else 'false'}) %}
{%- endfor %}

{{ typed_input(source, extra) }}
