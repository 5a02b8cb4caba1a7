{{ config(materialized='view', enabled=is_monitoring()) }}
{%- set totals = ref('ratehouse', 'monitoring_totals') %}

{% for tariff in tariff_names() -%}
{% call note('warning', 'monitoring', "'The policies start on ' || cast(min(first_day) as string) || ', within the experience of the " ~ ('second ' if tariff == 'second_tariff' else '') ~ "tariff. Records that it was fitted on flatter it. Set monitor_from to the first year to keep.'") %}
from {{ ref('ratehouse', 'situation_years') }}
where year >= coalesce({{ setting_sql('monitor_from') }}, 0) and first_day <= {{ tariff_valuation(tariff) }}
having count(*) > 0
{% endcall %}
union all
{% endfor -%}
{% call note('skipped', 'monitoring', "'monitor_from leaves out ' || " ~ whole('sum(exposure)') ~ " || ' vehicle-years, and their claims.'") %}
from {{ ref('ratehouse', 'coverage_years') }} where year < {{ setting_sql('monitor_from') }} having count(*) > 0
{% endcall %}
union all
{% call note('warning', 'monitoring', "factor || ' has ' || " ~ counted('count(*)', 'new level') ~ " || ', such as \"' || min(value) || '\". A new level is priced at the average of its factor' || case when tariff = 'second_tariff' then ' in the second tariff.' else '.' end") %}
from {{ ref('ratehouse', 'monitored_levels') }} where level is null group by tariff, factor
{% endcall %}
union all
{% call note('warning', 'monitoring', "factor || ' has ' || " ~ counted('count(*)', 'number') ~ " || ' far outside the fitted range of ' || far_from || ', such as ' || max(value) || '. Such a number is priced at the nearest step.'") %}
from {{ ref('ratehouse', 'monitored_levels') }} where far_from is not null group by factor, far_from
{% endcall %}
union all
{% call note('warning', 'monitoring', "'The tariff has no rate for ' || " ~ some_coverages() ~ " || '. Its exposure and claims are counted, with nothing expected.'") %}
from {{ totals }} where expected_count is null having count(*) > 0
{% endcall %}
union all
{% call note('warning', 'monitoring', "'No claims were given, so only the mix of risks is monitored.'") %}
from {{ ref('ratehouse', 'book') }} where not has_claims
{% endcall %}
union all
{% call note('skipped', 'monitoring', "'Costs are not monitored for ' || " ~ some_coverages() ~ " || ', since the tariff or the later claims have none.'") %}
from {{ totals }} where cost_ratio is null and count_ratio is not null having count(*) > 0
{% endcall %}
union all
{% call note('skipped', 'monitoring', "'The policies have no premium, so there is no double lift against it.'") %}
from {{ ref('ratehouse', 'book') }} where not has_premium
{% endcall %}
union all
select
    case when is_developed then 'fallback' else 'assumed' end as kind,
    'monitoring' as topic,
    'The claims of ' || {{ some_coverages() }} || case
        when is_developed then ' are developed by the yearly factors of the tariff, for want of dated reports. These fit best at the same month of the year.'
        else ' have no report dates, so they are taken as complete. Late reports would look like good news.'
    end as message
from (select coverage, bool_or(is_developed) as is_developed from {{ ref('ratehouse', 'monitored_years') }} group by coverage) as years
where coverage not in (select dated.coverage from {{ ref('ratehouse', 'reporting_pattern') }} as dated)
group by is_developed
