{# The length of each coverage's terms, in months, where the policies show one. #}
{% macro usual_terms() -%}
    {#- Months, and the days that a term of that length may have. #}
    {%- set lengths = {1: (27, 31), 3: (87, 93), 6: (178, 186), 24: (727, 732), 36: (1092, 1098)} -%}
    -- Rows of another length than half a year that all start with a month are cuts of an extract, and not terms.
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
        end as usual_months
    from (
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
    ) as terms
    group by coverage
{%- endmacro %}

{% macro term_months() %}cast(coalesce({{ setting_sql('policy_term') }}, usual_months, 12) as bigint){% endmacro %}

{#
    Each day on which a contract's rows start, and whether it `opens_term`. A row that is shorter than a term, and
    follows another without a gap, is part of a term that began earlier. `terms` has the `months` of each coverage.
#}
{% macro row_starts(terms, months) -%}
    select
        policy_rows.*,
        {{ months }} as term_months,
        coalesce(
            policy_rows.is_opening,
            {{ days_from('policy_rows.start_date', 'policy_rows.end_date') }} + 5 >= {{ months }} * 30.4375
            or policy_rows.start_date > {{ add_days('max(policy_rows.end_date) over earlier', 1) }},
            true
        ) as opens_term
    from (
        select
            policies.contract_id,
            policies.coverage,
            policies.start_date,
            max(coalesce(policies.end_date, date '2199-12-31')) as end_date,
            bool_or(policies.transaction_type in ('new', 'renewal')) as is_opening
        from {{ ref('ratehouse', 'checked_policies') }} as policies
        where policies.reason is null and not policies.is_booked_later and policies.start_date is not null
        group by policies.contract_id, policies.coverage, policies.start_date
    ) as policy_rows
    left join {{ terms }} as terms on policy_rows.coverage = terms.coverage
    window earlier as (
        partition by policy_rows.contract_id, policy_rows.coverage order by policy_rows.start_date
        rows between unbounded preceding and 1 preceding
    )
{%- endmacro %}
