{{ config(materialized='view', enabled=is_monitoring()) }}
{%- set totals = ref('ratehouse', 'monitoring_totals') %}

{{ notes_where(ref('ratehouse', 'book'), {'mix_alone': 'not has_claims', 'no_double_lift': 'not has_premium'}) }}
{% for tariff in tariff_names() -%}
union all
select {{ note('overlapping_experience', start='min(first_day)', is_second=tariff == 'second_tariff') }} as note
from {{ ref('ratehouse', 'situation_years') }}
where year >= coalesce({{ setting_sql('monitor_from') }}, 0) and first_day <= {{ tariff_valuation(tariff) }}
having count(*) > 0
{% if is_tariff_file(tariff) -%}
union all
select {{ note('tariff_without_contracts', is_second=tariff == 'second_tariff') }} as note
{% endif -%}
{% endfor -%}
union all
select {{ note('earlier_years_left_out', exposure='sum(exposure)') }} as note
from {{ ref('ratehouse', 'coverage_years') }}
where year < {{ setting_sql('monitor_from') }}
having count(*) > 0
union all
select {{ note(
    'new_levels', factor='factor', levels='count(*)', example='min(value)', is_second="tariff = 'second_tariff'"
) }} as note
from {{ ref('ratehouse', 'monitored_levels') }}
where level is null
group by tariff, factor
union all
select {{ note('far_numbers', factor='factor', numbers='count(*)', range='far_from', example='max(value)') }} as note
from {{ ref('ratehouse', 'monitored_levels') }}
where far_from is not null and tariff = 'monitored_tariff'
group by factor, far_from
union all
select {{ note('unrated_coverages', coverages=some('coverage')) }} as note from {{ totals }}
where expected_count is null
having count(*) > 0
union all
select {{ note('unmonitored_costs', coverages=some('coverage')) }} as note from {{ totals }}
where cost_ratio is null and count_ratio is not null
having count(*) > 0
union all
select {{ first_note(
    {'yearly_development': 'is_developed', 'taken_as_complete': 'true'}, coverages=some('coverage')
) }} as note
from (
    select coverage, bool_or(is_developed) as is_developed from {{ ref('ratehouse', 'monitored_years') }}
    group by coverage
) as years
where coverage not in (select dated.coverage from {{ ref('ratehouse', 'reporting_pattern') }} as dated)
group by is_developed
