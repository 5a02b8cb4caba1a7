{#- Months, and the days that a term of that length may have. #}
{%- set lengths = {1: (27, 31), 3: (87, 93), 6: (178, 186), 24: (727, 732), 36: (1092, 1098)} %}

with terms as (
    select
        coalesce(coverage, 'all') as coverage,
        {{ days_from('start_date', 'end_date') }} as days,
        day(start_date) = 1 as starts_a_month,
        count(*) as terms
    from {{ ref('ratehouse', 'input_policies') }}
    where
        end_date > start_date and end_date < date '2099-01-01'
        and coalesce(transaction_type, 'new') in ('new', 'renewal') and coalesce(premium, written_premium, 0) >= 0
    group by all
),

-- Rows of another length than half a year that all start with a month are cuts of an extract, and not terms.
usual as (
    select
        coverage,
        case
            {% for months, (fewest, most) in lengths.items() -%}
            when
                3 * sum(case when days between {{ fewest }} and {{ most }} then terms end) > 2 * sum(terms)
                {% if months != 6 %}and sum(
                    case when starts_a_month then terms else 0 end
                ) < 0.9 * sum(terms){% endif %}
                then {{ months }}
            {% endfor %}
        end as term_months
    from terms
    group by coverage
)

select
    coverages.coverage, cast(coalesce({{ setting_sql('policy_term') }}, usual.term_months, 12) as bigint) as term_months
from (select distinct coverage from {{ ref('ratehouse', 'coverage_years') }}) as coverages
left join usual on coverages.coverage = usual.coverage
