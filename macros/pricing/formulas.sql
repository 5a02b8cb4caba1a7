{#
    The price, as formulas. Each may use the names before it, and the tariff's terms as `term_<name>`. They keep to what
    both engines and a spreadsheet have: arithmetic, comparisons, `if`, `least`, `greatest` and `power`. An empty term
    is NULL in SQL and -1 in a sheet, so it is only ever tested against 0.
#}

{# The columns of a select list. #}
{% macro as_columns(formulas) -%}
    {% for name, formula in formulas.items() %}{{ formula }} as {{ name }}{{ ',' if not loop.last }}
    {% endfor %}
{%- endmacro %}

{# A subquery with a row for each coverage, and the terms that these formulas use. #}
{% macro terms_for(formulas, terms) -%}
    {% set names = modules.re.findall('term_([a-z_]+)', formulas.values() | join(' ')) | unique -%}
    (select {% for name in names %}{{ name }} as term_{{ name }}, {% endfor %}coverage from {{ terms }})
{%- endmacro %}

{# An empty k trusts no experience. #}
{% macro credibility_z(weight, k) -%}
    if({{ k }} >= 0, if({{ weight }} > 0, {{ weight }} / ({{ weight }} + {{ k }}), 0), 0)
{%- endmacro %}

{% macro credibility_estimate(z, total, weight, complement) -%}
    ({{ z }} * if({{ weight }} > 0, {{ total }} / {{ weight }}, 0) + (1 - {{ z }}) * {{ complement }})
{%- endmacro %}

{# A contract's own k, from the rule's and from its prior frequency. `rule` is the prefix of the rule's columns. #}
{% macro contract_k(rule, expected, exposure) -%}
    {% set pivot_count = '(' ~ exposure ~ ' * ' ~ rule ~ 'pivot_frequency)' -%}
    {{ rule }}k * if({{ pivot_count }} > 0, power({{ expected }} / {{ pivot_count }}, {{ rule }}power), 1)
{%- endmacro %}

{% macro year_weight(rule, year) -%}
    power({{ rule }}discount, greatest({{ rule }}last_year - {{ year }}, 0))
{%- endmacro %}

{# Recoveries can make a contract's cost negative; its price must stay positive. #}
{% macro usable_severity(coefficient) %}greatest({{ coefficient }}, 0.1){% endmacro %}

{# What a cap takes from others never lifts a contract without claims above a newcomer. #}
{% macro own_cap(cap) -%}
    if(is_claim_free, least({{ cap }}, greatest(frequency_coefficient, 1)), {{ cap }})
{%- endmacro %}

{# Only the largest surcharge applies. The caller gives the number in a column. #}
{% macro largest_surcharge(given) -%}
    greatest({{ given }}, 0e0
    {%- for row in assumption_rows('surcharges') %},
        if({{ caller(row.column_name) }} < {{ exact(row.below) }}, {{ exact(row.surcharge) }}, 0)
    {%- endfor %})
{%- endmacro %}

{# With an exponent, no engine takes a number for a decimal. #}
{% macro exact(number) %}{{ number | float }}{{ 'e0' if 'e' not in number | float | string }}{% endmacro %}

{# For a line of a prospect's past. #}
{% macro past_formulas() %}
    {% do return({
        'reported_exposure': 'if(year > term_last_year - term_history_years, exposure / count_factor, 0)',
        'expected_count': 'reported_exposure * term_base_frequency * frequency_relativity',
        'expected_cost': 'if(has_amount, claim_count * term_base_premium / term_base_frequency * capped_relativity, 0)',
    }) %}
{% endmacro %}

{# For a past year. Each is then added up over the years. #}
{% macro year_formulas() %}
    {% do return({
        'past_count': 'if(expected_count > 0, expected_count, 0)',
        'past_exposure': 'if(expected_count > 0, reported_exposure, 0)',
        'expected': 'past_count * term_rates_counts * ' ~ year_weight('term_', 'year'),
        'observed': 'if(expected > 0, claim_count * ' ~ year_weight('term_', 'year') ~ ', 0)',
        'cost_weight': 'if(past_count > 0, greatest(expected_cost, 0) * term_rates_costs, 0)',
        'cost': 'if(cost_weight > 0, claim_amount, 0)',
    }) %}
{% endmacro %}

{# For a contract, from those sums. `complement` is the estimate of its class, or else the collective. #}
{% macro experience_formulas() %}
    {% set by_cost = credibility_estimate('severity_z', 'cost', 'cost_weight', 'term_severity_collective') %}
    {% do return({
        'own_k': contract_k('term_', 'past_count', 'past_exposure'),
        'z': credibility_z('expected', 'own_k'),
        'estimate': credibility_estimate('z', 'observed', 'expected', 'complement'),
        'frequency_coefficient': 'if(expected > 0, estimate / term_collective, 1)',
        'severity_z': credibility_z('cost_weight', 'term_severity_k'),
        'severity_coefficient': usable_severity(by_cost ~ ' / term_severity_collective'),
        'has_history': 'expected + cost_weight > 0',
        'is_claim_free': 'if(expected > 0, observed = 0, false)',
    }) %}
{% endmacro %}

{% macro coefficient_formulas() %}
    {% do return({
        'floored': 'greatest(term_balance * frequency_coefficient * severity_coefficient, term_coefficient_floor)',
        'bounded': 'if(term_coefficient_cap > 0, least(floored, ' ~ own_cap('term_coefficient_cap') ~ '), floored)',
        'coefficient': 'if(has_history, bounded, 1)',
        'raised': 'greatest(coefficient, term_selected_floor)',
        'selected_coefficient': 'if(term_selected_cap > 0, least(raised, term_selected_cap), raised)',
    }) %}
{% endmacro %}

{# For a group of vehicles. Times 0, a premium that is NULL stays so. #}
{% macro vehicle_formulas() %}
    {% set retained = '(1 - term_variable_cost - term_commission - term_profit)' %}
    {% set prior_cost = '(prior_selected_premium * (1 + term_safety) + fixed_costs)' %}
    {% set technical_cost = '(pure_premium * (1 + term_safety) + vehicles * term_fixed_cost)' %}
    {% set least_premium = 'vehicles * term_minimum_premium + 0 * base_premium' %}
    {% do return({
        'prior_frequency': 'term_base_frequency * term_frequency_trend * frequency_relativity',
        'base_premium': 'vehicles * term_base_premium',
        'factor_premium': 'base_premium * frequency_relativity * severity_relativity',
        'excess_loaded_premium': 'factor_premium * term_excess_load',
        'prior_premium': 'excess_loaded_premium * term_trend',
        'pure_premium': 'prior_premium * coefficient',
        'prior_selected_premium': 'prior_premium * edit_relativity * term_edit_balance * term_rate_level',
        'selected_premium': 'prior_selected_premium * selected_coefficient',
        'safe_premium': 'selected_premium * (1 + term_safety)',
        'fixed_costs': 'vehicles * term_fixed_cost * term_adds_loadings',
        'costed_premium': 'safe_premium + fixed_costs',
        'gross_premium': 'costed_premium / ' ~ retained,
        'with_surcharge': '1 + surcharge * term_adds_loadings',
        'surcharged_premium': 'gross_premium * with_surcharge',
        'minimum': 'vehicles * term_minimum_premium * term_adds_loadings + 0 * selected_premium',
        'commercial_premium': 'greatest(surcharged_premium, minimum)',
        'prior_commercial_premium': 'greatest(' ~ prior_cost ~ ' / ' ~ retained ~ ' * with_surcharge, minimum)',
        'technical_premium':
            'greatest(' ~ technical_cost ~ ' / ' ~ retained ~ ' * (1 + surcharge), ' ~ least_premium ~ ')',
    }) %}
{% endmacro %}

{# For a contract and coverage, from the sums of its vehicles. #}
{% macro contract_formulas() %}
    {% do return({
        'premium_with_fee': 'commercial_premium + term_fee',
        'total_premium': 'commercial_premium * (1 + term_tax) + term_fee',
    }) %}
{% endmacro %}

{# The running amount after each step, in order. Only a tariff with edits or targets has the step `selection`. #}
{% macro premium_steps(is_selected=false) %}
    {% set steps = {
        'base_rate': 'base_premium',
        'factors': 'factor_premium',
        'excess_load': 'excess_loaded_premium',
        'trend': 'prior_premium',
        'experience': 'pure_premium',
        'selection': 'selected_premium',
        'safety': 'safe_premium',
        'fixed_cost': 'costed_premium',
        'expenses_and_profit': 'gross_premium',
        'surcharge': 'surcharged_premium',
        'minimum_premium': 'commercial_premium',
        'fee': 'premium_with_fee',
        'tax': 'total_premium',
    } %}
    {% if not is_selected %}{% do steps.pop('selection') %}{% endif %}
    {% do return(steps) %}
{% endmacro %}
