{# The formulas of the price, applied in SQL. #}

{# The rows of a relation, with a column for each formula. #}
{% macro with_formulas(relation, formulas, terms) -%}
    select
        given.*,
        {{ as_columns(formulas) }}
    from {{ relation }} as given
    inner join {{ terms_for(formulas, terms) }} as terms on given.coverage = terms.coverage
{%- endmacro %}

{#
    `risks` has contract_id, coverage, vehicles, surcharge, frequency_relativity, severity_relativity,
    edit_relativity, frequency_coefficient, severity_coefficient, has_history and is_claim_free. Amounts are for all the
    vehicles of a row.
#}
{% macro price_vehicles(risks, terms) -%}
    {{ with_formulas('(' ~ with_formulas(risks, coefficient_formulas(), terms) ~ ')', vehicle_formulas(), terms) }}
{%- endmacro %}

{# From the rows of `price_vehicles`. Named arguments are more aggregates. #}
{% macro price_contracts(vehicles, terms) -%}
    {% set prior -%}
        coalesce({{ ratio('sum(vehicles * prior_frequency)', 'sum(vehicles)') }}, avg(prior_frequency))
    {%- endset -%}
    {% set sums %}(
        select
            contract_id,
            coverage,
            sum(vehicles) as vehicles,
            {{ prior }} as prior_frequency,
            min(coefficient) as coefficient,
            {{ prior }} * min(coefficient / severity_coefficient) as frequency,
            {% for amount in premium_steps().values() if amount not in contract_formulas() -%}
            sum({{ amount }}) as {{ amount }},
            {% endfor -%}
            {{ as_columns(dict(prior_commercial_premium='sum(prior_commercial_premium)', **kwargs)) }},
            sum(selected_premium) as selected_premium,
            min(selected_coefficient) as selected_coefficient,
            sum(technical_premium) as technical_premium
        from {{ vehicles }}
        group by contract_id, coverage
    ){% endset -%}
    {{ with_formulas(sums, contract_formulas(), terms) }}
{%- endmacro %}
