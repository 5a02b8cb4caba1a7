{%- set claims = ref('ratehouse', 'claim_costs') %}
{%- set is_needed = has_dated_row_claims() or any_row(claims, "occurrence_date is not null and fate = 'used'") %}

with spans as (
    select coverage, home_year as year, first_day, last_day, sum(vehicles * year_share) as exposure
    from {{ ref('ratehouse', 'situation_years') }}
    where exclusion = '' and {{ is_needed }}
    group by all
)

select spans.coverage, spans.year, months.month, sum(spans.exposure * months.share) as exposure
from spans
inner join {{ span_months('spans', []) }} as months on {{ same('spans', 'months', ['first_day', 'last_day']) }}
group by spans.coverage, spans.year, months.month
-- depends_on: {{ ref('ratehouse', 'rejection_gate') }}
