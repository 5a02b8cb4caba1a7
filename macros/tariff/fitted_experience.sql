{# What monitoring takes from the experience behind a tariff. A tariff file has these sums, and no claim. #}

{% macro is_tariff_file(tariff='monitored_tariff') %}
    {% do return(tariff_has('cost_dispersion', 'book_summary', tariff)) %}
{% endmacro %}

{# The claims by their age and their delay, in months. They have a `valuation_date`. #}
{% macro reported_cells(claims) -%}
    {% for measure, coverage, amount in [
        ('reported_count', 'coverage', 'case when counts_in_frequency then 1 else 0 end'),
        ('reported_cost', 'cost_coverage', 'capped_cost')
    ] -%}
    select
        {{ coverage }} as coverage,
        '{{ measure }}' as measure,
        {{ month_number('valuation_date') }} - {{ month_number('occurrence_date') }} as age,
        {{ month_number('report_date') }} - {{ month_number('occurrence_date') }} as delay,
        sum({{ amount }}) as amount
    from {{ claims }}
    where occurrence_date is not null and report_date is not null
    group by all
    {{ 'union all' if not loop.last }}
    {% endfor %}
{%- endmacro %}

{% macro claim_dispersions(claims) -%}
    select
        cost_coverage as coverage,
        {{ cost_dispersion(
            'capped_cost', 'claims', 'case when counts_in_frequency then claims else 0 end'
        ) }} as dispersion
    from {{ claims }}
    where fate = 'used'
    group by cost_coverage
{%- endmacro %}

{# Each year at its own level, as in the tariff's fits. #}
{% macro levelled_years(actual_vs_expected) -%}
    select
        coverage, factor, level, exposure, ultimate_count, ultimate_capped_cost,
        expected_count
        * {{ ratio('sum(ultimate_count) over one_year', 'sum(expected_count) over one_year') }} as expected_count,
        expected_cost
        * {{ ratio('sum(ultimate_capped_cost) over one_year', 'sum(expected_cost) over one_year') }} as expected_cost
    from {{ actual_vs_expected }}
    window one_year as (partition by coverage, factor, year)
{%- endmacro %}
