{{ config(materialized='view') }}

select note from {{ ref('ratehouse', 'extract_warnings') }}
union all
select {{ first_note(
    {'rows_rejected': "fate = 'rejected'", 'rows_excluded': 'true'},
    input='input', rows='row_count', worth=note_if('amount is not null', 'worth', amount='amount'), row='example_row',
    example='example', stake='round(abs(amount), 2)'
) }} as note
from {{ ref('ratehouse', 'rejection_reasons') }}
union all
{{ notes_where(ref('ratehouse', 'book'), {
    'demo': is_demo(),
    'no_policies': 'policy_rows = 0',
    'no_price': 'policy_rows > 0 and not has_claims' if tariff_factors() else false,
    'no_claims_given': 'policy_rows > 0 and not has_claims',
    'no_amounts': 'policy_rows > 0 and has_claims and not has_amounts',
    'no_current_premiums': 'policy_rows > 0 and not has_premium',
    'one_period': 'is_one_period',
    'row_claims_ignored': 'row_claims_ignored',
    'no_factors': false if tariff_factors() else 'policy_rows > 0',
}) }}
union all
select {{ note('no_index', coverages=some('coverage')) }} as note
from (select distinct coverage from {{ ref('ratehouse', 'index_factors') }} where not is_indexed) as plain
where {{ any_row(ref('ratehouse', 'book'), 'has_amounts') }}
having count(*) > 0
union all
select {{ note('extrapolated_index', year='min(year)') }} as note from {{ ref('ratehouse', 'index_factors') }}
where is_extrapolated
having count(*) > 0

{% for step in ['claim_warnings', 'slow_reports', 'level_warnings'] -%}
{% call(warnings) when_built(step) %} select note from {{ warnings }}{% endcall %}
{% endfor %}

{% call(fits) when_built('large_loss_fits') %}
select {{ note('no_threshold', coverages=some('coverage')) }} as note from {{ fits }}
where basis = 'suggested'
having count(*) > 0
{% endcall %}

{% call(levels) when_built('factor_levels') %}
select {{ note('banded_factor', factor='factor', bands='count(distinct level)') }} as note from {{ levels }}
where treatment = 'found band'
group by factor
union all
select {{ note('curves', factors=some('factor')) }} as note
from (select distinct factor from {{ levels }} where treatment = 'found step') as curves
having count(*) > 0
union all
select {{ note('missing_code', factor='factor', levels=joined_texts('level')) }} as note from {{ levels }}
where treatment = 'missing code'
group by factor
{% endcall %}

{% call(cells) when_built('cells') %}
select {{ note('uncrossed_factors', factors=some('factor')) }} as note from ({{ crossed_factors() }}) as factors
where not is_crossed
having count(*) > 0
{% endcall %}

{% set rules = derivations() -%}
{% set used, given = derivation_columns(rules, priced_columns()), policy_columns() -%}
{% for key, rule in rules.items() if rule.inputs and (key in given or key not in used) -%}
union all
select {{ fixed_note('derived_column_given' if key in used else 'unused_derived_factor', factor=rule.name) }} as note
{% endfor %}
