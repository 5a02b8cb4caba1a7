{{ config(enabled=is_monitoring()) }}
{%- set columns = 'coverage, cost_coverage, occurrence_date, report_date, counts_in_frequency, capped_cost' %}

-- Chain Ladder by month, since later records seldom end on the same day of the year as the tariff's did.
with claims as (
    {% if not is_tariff_file() -%}
    select {{ columns }}, {{ tariff_valuation() }} as valuation_date from {{ tariff_table('claim_costs') }}
    union all
    {% endif -%}
    select {{ columns }}, (select book.valuation_date from {{ ref('ratehouse', 'book') }} as book) as valuation_date
    from {{ ref('ratehouse', 'claim_costs') }}
),

cells as (
    {{ reported_cells('claims') }}
    {% if is_tariff_file() -%}
    union all
    select coverage, measure, age, delay, amount from {{ tariff_table('reported_cells') }}
    {%- endif %}
),

ages as (
    select coverage, measure, {{ each_integer(0, 'longest') }} as age
    from (select coverage, measure, greatest(max(delay), 0) as longest from cells group by coverage, measure) as delays
),

links as (
    select
        ages.coverage,
        ages.measure,
        ages.age,
        case
            when sum(cells.amount) > 0
                then greatest(
                    sum(case when cells.delay <= ages.age then cells.amount else 0 end) / sum(cells.amount), 1e-9
                )
            else 1
        end as kept
    from ages
    left join cells
        on {{ same('ages', 'cells', ['coverage', 'measure']) }} and ages.age < cells.age and cells.delay <= ages.age + 1
    group by ages.coverage, ages.measure, ages.age
)

select
    links.coverage,
    links.measure,
    links.age,
    exp(sum(ln(links.kept)) over (partition by links.coverage, links.measure order by links.age desc))
    / coalesce(tails.factor, 1) as share,
    links.age = max(links.age) over (partition by links.coverage, links.measure) as is_last
from links
left join {{ tariff_table('development_factors') }} as tails
    on links.coverage || '/' || links.measure = tails.triangle and tails.is_tail
