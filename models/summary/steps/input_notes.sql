{{ config(materialized='view') }}
{%- set book = ref('ratehouse', 'book') %}

{% call of_built_parts() -%}
{% call note('warning', 'quality', 'message') %}from {{ ref('ratehouse', 'extract_warnings') }}{% endcall %}
union all
{% call note('warning', 'quality', "min(message) || case when count(*) > 1 then ' The table quality_warnings has ' || " ~ whole('count(*) - 1') ~ " || ' more like it.' else '' end") %}
from {{ ref('ratehouse', 'quality_warnings') }}
where warning not in (select early.warning from {{ ref('ratehouse', 'extract_warnings') }} as early)
group by warning
{% endcall %}
union all
select
    fate as kind,
    input as topic,
    {{ counted('row_count', 'row') }} || ' of the ' || input || coalesce(', worth ' || {{ whole('amount') }} || ',', '')
    || case when row_count = 1 then ' was ' else ' were ' end || fate || case when row_count = 1 then '. Row ' else '. For example, row ' end
    || cast(example_row as string) || ': ' || example || '.' as message
from {{ ref('ratehouse', 'rejection_reasons') }}
{% for kind, topic, message, condition in [
    ('assumed', 'demo', 'This is the simulated demo book, with the assumptions of the demo.', 'true' if is_demo() else 'false'),
    ('skipped', 'tariff', 'No policies were given, so there is no exposure and no tariff.', 'policy_rows = 0'),
    ('warning', 'no_price', 'No price was made, because the claims are missing. Give a claims input, or a claim_count column in the policies.', 'policy_rows > 0 and not has_claims' if tariff_factors() else 'false'),
    ('skipped', 'tariff', 'No claims were given, so there is no frequency and no tariff.', 'policy_rows > 0 and not has_claims'),
    ('skipped', 'tariff', 'Claims have no amounts, so the tariff is of frequency alone.', 'policy_rows > 0 and has_claims and not has_amounts'),
    ('skipped', 'impact', 'Policies have no premium, so there are no loss ratios, no rate change and no rate indication.', 'policy_rows > 0 and not has_premium'),
    ('assumed', 'policies', 'Policies have no dates or years, so they are one period, and its year is only a label.', 'is_one_period'),
    ('warning', 'policies', 'claim_count on the policies is ignored, since a claims input was given.', 'row_claims_ignored'),
    ('assumed', 'factors', 'No factors were named, so each coverage has one rate.', 'policy_rows > 0' if not tariff_factors() else 'false'),
] -%}
union all
{% call note(kind, topic, text_literal(message)) %}from {{ book }} where {{ condition }}{% endcall %}
{% endfor -%}
union all
{% call note('assumed', 'inflation', "'There is no inflation index for ' || " ~ some_coverages() ~ " || ', so costs stay as they came, with no trend.'") %}
from (select distinct coverage from {{ ref('ratehouse', 'index_factors') }} where not is_indexed) as plain
where (select book.has_amounts from {{ book }} as book)
having count(*) > 0
{% endcall %}
union all
{% call note('assumed', 'inflation', "'Inflation from ' || cast(min(year) as string) || ' on follows the last known growth.'") %}
from {{ ref('ratehouse', 'index_factors') }} where is_extrapolated having count(*) > 0
{% endcall %}
union all
{% call note('assumed', 'large_losses', "'There is no large-loss threshold for ' || " ~ some_coverages() ~ " || ', so no claim is capped there. The table large_loss_fits suggests one.'") %}
from {{ ref('ratehouse', 'large_loss_fits') }} where basis = 'suggested' having count(*) > 0
{% endcall %}
union all
{% call note('assumed', 'factors', "factor || ' is rated in ' || cast(count(distinct level) as string) || ' bands of equal exposure, since band_count, a forced model or an override asks for bands. If it is a code, name it in unbanded_factors.'") %}
from {{ ref('ratehouse', 'factor_levels') }} where treatment = 'found band' group by factor
{% endcall %}
union all
{% call note('assumed', 'factors', "'The values of ' || " ~ such_as('factors', 'factor') ~ " || ' are read as numbers, and rated on a curve. If a factor is a code, name it in unbanded_factors, or in places.'") %}
from (select distinct factor from {{ ref('ratehouse', 'factor_levels') }} where treatment = 'found step') as curves having count(*) > 0
{% endcall %}
union all
{% call note('skipped', 'factors', "'two_way_tables and factor_associations leave out ' || " ~ such_as('factors', 'factor') ~ " || ', since there are too many levels or cells.'") %}
from ({{ crossed_factors() }}) as factors where not is_crossed having count(*) > 0
{% endcall %}
{%- endcall %}
