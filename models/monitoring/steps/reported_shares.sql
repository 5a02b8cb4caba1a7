{{ config(enabled=is_monitoring()) }}
{%- set span = ['coverage', 'year', 'first_day', 'last_day'] %}
{%- set key = ['contract_id', 'coverage', 'year'] %}
{%- set shares = ['exposure', 'count', 'cost', 'ultimate_count', 'ultimate_cost'] %}

with situations as (
    select coverage, home_year as year, first_day, last_day, contract_id, sum(vehicles * year_share) as exposure
    from {{ ref('ratehouse', 'situation_years') }}
    where exclusion = ''
    group by all
    having sum(vehicles * year_share) > 0
),

aged as (
    select
        months.*,
        {{ month_number('book.valuation_date') }} - months.month as age,
        months.share * coalesce(seasons.frequency, 1) as count_weight,
        months.share * coalesce(seasons.frequency * seasons.severity, 1) as cost_weight
    from {{ span_months('situations', span[:2]) }} as months
    cross join {{ ref('ratehouse', 'book') }} as book
    left join {{ tariff_seasons() }} as seasons
        on months.coverage = seasons.coverage and months.month % 12 + 1 = seasons.month
),

-- Without dated reports, the tariff's yearly factors stand in.
quarters as (
    select
        {{ listed(span, 'aged') }}
        cast(floor(aged.month % 12 / 3) + 1 as bigint) as quarter,
        sum(aged.share) as exposure_share,
        sum(aged.count_weight) as ultimate_count_share,
        sum(aged.cost_weight) as ultimate_cost_share,
        sum(aged.count_weight * coalesce(reported_count.share, 1 / years.count_factor)) as count_share,
        sum(aged.cost_weight * coalesce(reported_cost.share / years.growth_factor, 1 / years.cost_factor)) as cost_share
    from aged
    inner join {{ ref('ratehouse', 'monitored_years') }} as years on {{ same('aged', 'years', ['coverage', 'year']) }}
    {% for measure in ['reported_count', 'reported_cost'] -%}
    left join {{ ref('ratehouse', 'reporting_pattern') }} as {{ measure }}
        on
            aged.coverage = {{ measure }}.coverage and {{ measure }}.measure = '{{ measure }}'
            and (aged.age = {{ measure }}.age or (aged.age > {{ measure }}.age and {{ measure }}.is_last))
    {% endfor -%}
    group by all
),

contracts as (
    select
        {{ listed(key, 'situations') }}
        {% for share in shares %}
        sum(situations.exposure * quarters.{{ share }}_share) as {{ share }}_weight,
        {% endfor %}
        quarters.quarter
    from situations
    inner join quarters on {{ same('situations', 'quarters', span) }}
    group by {{ listed(key, 'situations') }}quarters.quarter
)

select
    {{ listed(key) }}
    {% for share in shares %}{{ share }}_weight / sum(exposure_weight) over whole as {{ share }}_share, {% endfor %}
    quarter
from contracts
window whole as (partition by {{ key | join(', ') }})
