{%- set pattern = ref('ratehouse', 'seasonal_pattern') %}
{%- set is_seasonal = 'abs(frequency - 1) + abs(severity - 1) > 1e-9' %}

with situations as (
    select contract_id, coverage, year, first_day, last_day, sum(vehicles * year_share) as exposure
    from {{ ref('ratehouse', 'situation_years') }}
    where
        {{ any_row(pattern, is_seasonal) }} and exclusion = ''
        and coverage in (
            select seasonal.coverage from (select coverage from {{ pattern }} where {{ is_seasonal }}) as seasonal
        )
    group by all
),

spans as (
    select
        {{ listed(['coverage', 'first_day', 'last_day'], 'months') }}
        count(*) = 12 and day(months.first_day) = 1 and day(months.last_day) = 31 as is_whole_year,
        sum(months.share * pattern.frequency) as count_weight,
        sum(months.share * pattern.frequency * pattern.severity) as cost_weight
    from {{ span_months('situations', ['coverage']) }} as months
    inner join {{ pattern }} as pattern on months.coverage = pattern.coverage and months.month % 12 + 1 = pattern.month
    group by months.coverage, months.first_day, months.last_day
)

select
    {{ listed(['contract_id', 'coverage', 'year'], 'situations') }}
    {% for weight in ['count_weight', 'cost_weight'] -%}
    sum(situations.exposure * case when spans.is_whole_year then 1 else spans.{{ weight }} end)
    / sum(situations.exposure) as {{ weight }},
    {% endfor -%}
    sum(situations.exposure) as exposure
from situations
inner join spans on {{ same('situations', 'spans', ['coverage', 'first_day', 'last_day']) }}
where situations.exposure > 0
group by situations.contract_id, situations.coverage, situations.year
having not bool_and(spans.is_whole_year)
