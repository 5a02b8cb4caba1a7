{%- set values, rates = ref('ratehouse', 'renewal_values'), ref('ratehouse', 'rates_by_step') %}
{%- set pairs = ref('ratehouse', 'renewal_pairs') %}
{%- set edits = edited_rows(selected_rows('rates')) %}
{%- set is_needed = renews_by_profile() and is_loaded(values) %}
{%- set fields = {} %}
{%- for factor in tariff_factors() %}{% do fields.update({factor: 'value_' ~ loop.index}) %}{% endfor %}
{%- set query %}
with lookup as (
    {{ tariff_lookup() }}
),

edits as (
    {{ edits }}
),

placed as (
    {{ with_levels(values, ref('ratehouse', 'renewal_lookups'), '(' ~ tariff_adjusted_cells() ~ ')') }}
),

edited as (
    {{ with_edits('placed', 'renewal_id', 'edits', 'lookup', factors_in('(' ~ edits ~ ')') if is_needed else []) }}
)

select
    {{ listed(level_columns()) }}coverage, profile_id, segment, renewal_id,
    frequency_relativity, severity_relativity, edit_relativity,
    {{ json_text(named_fields(fields)) if fields else "'{}'" }} as renewal_levels
from ({{ with_relativities('edited', rates, rated_pairs(rates) if is_needed else [], pairs) }}) as priced
{%- endset %}

{% if is_needed -%}
{{ query }}
{%- else -%}
select
    {% for column in level_columns() %}'' as {{ column }}, {% endfor %}coverage, profile_id, segment, renewal_id,
    {% for part in ['frequency', 'severity', 'edit'] %}cast(1 as double) as {{ part }}_relativity, {% endfor %}
    '{}' as renewal_levels
from {{ values }}
{%- endif %}
-- depends_on: {{ ref('ratehouse', 'selection_gate') }}
