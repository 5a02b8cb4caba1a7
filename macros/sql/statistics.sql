{# Quantiles and tails, which neither engine has. #}

{# An end of the central 95% of a gamma law, by Wilson and Hilferty's cube. `side` is -1 or 1. #}
{% macro gamma_quantile(mean, variance, side) -%}
    {% set inverse_shape = ratio(variance, 'power(' ~ mean ~ ', 2)') -%}
    (
        ({{ mean }})
        * power(greatest(0, 1 - {{ inverse_shape }} / 9 + {{ side * 1.959964 }} * sqrt({{ inverse_shape }} / 9)), 3)
    )
{%- endmacro %}

{# Student's 97.5% quantile: tabled, then by Fisher's expansion, which is within 0.1%. #}
{% macro student_975(degrees) -%}
    case
        {% for quantile in [12.7062, 4.3027, 3.1824, 2.7764] %}
        when {{ degrees }} = {{ loop.index }} then {{ quantile }}e0
        {% endfor %}
        when {{ degrees }} > 4
            then 1.959964e0 + 2.37227e0 / ({{ degrees }}) + 2.8225e0 / power({{ degrees }}, 2)
                + 2.5558e0 / power({{ degrees }}, 3)
    end
{%- endmacro %}

{# P(|Z| > z), by Börjesson and Sundberg's formula, which is within 0.3% of its value at any z. #}
{% macro two_sided_p(z) -%}
    least(
        1,
        2 * exp(-power({{ z }}, 2) / 2) / sqrt(2 * pi())
        / (0.661e0 * abs({{ z }}) + 0.339e0 * sqrt(power({{ z }}, 2) + 5.51e0))
    )
{%- endmacro %}

{% macro poisson_deviance(actual, expected) -%}
    (
        2
        * (
            case when {{ actual }} > 0 then {{ actual }} * ln({{ ratio(actual, expected) }}) else 0 end - {{ actual }}
            + {{ expected }}
        )
    )
{%- endmacro %}

{#
    An aggregate: the squared coefficient of variation of a claim's cost. A row may hold several claims, or only a cost.
#}
{% macro cost_dispersion(cost, claims, counted_claims) -%}
    greatest(
        {{ ratio(
            'sum(power(' ~ cost ~ ', 2) / greatest(' ~ claims ~ ', 1)) * sum(' ~ counted_claims ~ ')',
            'power(sum(' ~ cost ~ '), 2)'
        ) }}
        - 1,
        0
    )
{%- endmacro %}
