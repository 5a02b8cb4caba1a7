{# The price of a vehicle and of a contract. The tariff tables and the stored `quote` macro both come from here. #}

{# The running amount after each step, in order. #}
{% macro premium_steps() %}
    {% do return({
        'base_rate': 'base_premium', 'factors': 'factor_premium', 'excess_load': 'excess_loaded_premium', 'trend': 'prior_premium',
        'experience': 'pure_premium', 'safety': 'safe_premium', 'fixed_cost': 'costed_premium', 'expenses_and_profit': 'gross_premium',
        'surcharge': 'surcharged_premium', 'minimum_premium': 'commercial_premium', 'fee': 'premium_with_fee', 'tax': 'total_premium',
    }) %}
{% endmacro %}

{#
    `risks` has contract_id, coverage, vehicles, surcharge, frequency_relativity, severity_relativity,
    frequency_coefficient, severity_coefficient, has_history and is_claim_free. Amounts are for all the vehicles of a row.
#}
{% macro price_vehicles(risks, terms) -%}
    select
        *,
        greatest(surcharged_premium, minimum + 0 * surcharged_premium) as commercial_premium,
        greatest((prior_premium * (1 + safety) + fixed) / retained * (1 + surcharge), minimum + 0 * prior_premium) as prior_commercial_premium
    from (
        select
            *,
            prior_premium * coefficient as pure_premium,
            prior_premium * coefficient * (1 + safety) as safe_premium,
            prior_premium * coefficient * (1 + safety) + fixed as costed_premium,
            (prior_premium * coefficient * (1 + safety) + fixed) / retained as gross_premium,
            (prior_premium * coefficient * (1 + safety) + fixed) / retained * (1 + surcharge) as surcharged_premium
        from (
            select
                risks.*,
                terms.base_frequency * terms.frequency_trend * risks.frequency_relativity as prior_frequency,
                case when not risks.has_history then 1 else least(
                    greatest(terms.balance * risks.frequency_coefficient * risks.severity_coefficient, terms.coefficient_floor),
                    terms.coefficient_cap,
                    {{ claim_free_cap('terms.coefficient_cap') }}
                ) end as coefficient,
                {% set base = 'risks.vehicles * terms.base_premium' -%}
                {% set with_factors = base ~ ' * risks.frequency_relativity * risks.severity_relativity' -%}
                {{ base }} as base_premium,
                {{ with_factors }} as factor_premium,
                {{ with_factors }} * terms.excess_load as excess_loaded_premium,
                {{ with_factors }} * terms.excess_load * terms.trend as prior_premium,
                terms.safety,
                risks.vehicles * terms.fixed_cost as fixed,
                1 - terms.variable_cost - terms.commission - terms.profit as retained,
                risks.vehicles * terms.minimum_premium as minimum,
                terms.fee,
                terms.tax
            from {{ risks }} as risks
            inner join {{ terms }} as terms on risks.coverage = terms.coverage
        ) as prior
    ) as loaded
{%- endmacro %}

{# What a cap takes from others never lifts a contract without claims above a newcomer. #}
{% macro claim_free_cap(cap) -%}
    case when risks.is_claim_free and {{ cap }} is not null then greatest(risks.frequency_coefficient, 1) end
{%- endmacro %}

{# From the rows of price_vehicles. The fee is per contract and coverage, and the tax is on the commercial premium. #}
{% macro price_contracts(vehicles) -%}
    {% set prior_frequency = 'coalesce(' ~ ratio('sum(vehicles * prior_frequency)', 'sum(vehicles)') ~ ', avg(prior_frequency))' -%}
    select
        contract_id,
        coverage,
        sum(vehicles) as vehicles,
        {{ prior_frequency }} as prior_frequency,
        min(coefficient) as coefficient,
        {{ prior_frequency }} * min({{ ratio('coefficient', 'severity_coefficient') }}) as frequency,
        {% for amount in (premium_steps().values() | list)[:-2] + ['prior_commercial_premium'] -%}
        sum({{ amount }}) as {{ amount }},
        {% endfor -%}
        sum(commercial_premium) + min(fee) as premium_with_fee,
        sum(commercial_premium) * (1 + min(tax)) + min(fee) as total_premium
    from {{ vehicles }}
    group by contract_id, coverage
{%- endmacro %}
