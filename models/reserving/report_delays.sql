with delays as (
    select
        coverage,
        occurrence_year,
        {{ days_from('occurrence_date', 'report_date') }} as days
    from {{ ref('ratehouse', 'claim_costs') }}
    where occurrence_date is not null and report_date is not null
)

select
    coverage,
    occurrence_year,
    count(*) as claims,
    avg(days) as mean_days,
    {% for days in [30, 90, 365] -%}
    {{ ratio('count(*) filter (where days <= ' ~ days ~ ')', 'count(*)') }} as within_{{ days }}_days,
    {% endfor -%}
    cast(max(days) as bigint) as longest_days
from delays
group by coverage, occurrence_year
