{# By coverage: when the experience ends and the new rates apply, in years. #}
{% macro rate_dates() -%}
    (
        select
            *,
            -- Policies are written evenly over the period, and each has its accidents evenly over its term.
            {{ in_years('effective_date') }} + ({{ setting_sql('rates_period') }} + term_months) / 24 as accident_time
        from (
            select
                {{ first_day_of_rates('book.tariff_year') }} as effective_date,
                terms.coverage,
                terms.term_months,
                {{ in_years(add_days('book.valuation_date', 1)) }} as valuation_time,
                conventions.has_dates,
                conventions.has_transactions
            from {{ ref('ratehouse', 'book') }} as book
            cross join {{ ref('ratehouse', 'policy_conventions') }} as conventions
            cross join {{ ref('ratehouse', 'coverage_terms') }} as terms
        ) as given
    )
{%- endmacro %}

{# Each coverage's rate changes, with the level after each. On one date, a row that names the coverage wins. #}
{% macro rate_levels() -%}
    (
        select *, exp(sum(ln(1 + change)) over (partition by coverage order by effective_date)) as level
        from (
            select
                coverages.coverage, given.effective_date,
                max_by(given.change, case when given.coverage is null then 0 else 1 end) as change
            from (select distinct coverage from {{ ref('ratehouse', 'coverage_years') }}) as coverages
            inner join {{ assumption('rate_changes') }} as given
                on coverages.coverage = coalesce(given.coverage, coverages.coverage)
            group by coverages.coverage, given.effective_date
        ) as changes
    )
{%- endmacro %}

{#
    The premium earned in the `elapsed` years after a change by policies written after it, in years of the whole book's.
#}
{% macro earned_since(elapsed, term) -%}
    (power({{ clamped(elapsed, 0, term) }}, 2) / (2 * {{ term }}) + greatest({{ elapsed }} - {{ term }}, 0))
{%- endmacro %}

{# The rate change that pays for a cost and a fixed cost, when `premium` is what the present rates bring in. #}
{% macro needed_change(cost, fixed_cost, premium, retained) -%}
    ({{ ratio('(' ~ cost ~ ') + ' ~ fixed_cost, '(' ~ premium ~ ') * ' ~ retained) }} - 1)
{%- endmacro %}

{# Each coverage's row of rate_targets. One that names it wins. #}
{% macro coverage_targets() -%}
    (
        select
            coverages.coverage,
            coalesce(own.basis, general.basis) as basis,
            case when own.basis is null then general.change else own.change end as change
        from (select distinct coverage from {{ ref('ratehouse', 'coverage_years') }}) as coverages
        left join {{ assumption('rate_targets') }} as own on coverages.coverage = own.coverage
        left join (select * from {{ assumption('rate_targets') }} as given where coverage is null) as general on true
    )
{%- endmacro %}
