{% macro require_factors(name, factors) %}
    {% for factor in factors if factor not in setting('factors') %}
        {% do refuse(
            'setting ' ~ name ~ ': "' ~ factor ~ '" is not among the factors (' ~ setting('factors') | join(', ') ~ ')'
        ) %}
    {% endfor %}
    {% do return(factors) %}
{% endmacro %}

{% macro interaction_pairs() %}
    {% set pairs = [] %}
    {% for pair in setting('interactions') %}
        {% if pair.split(':') | unique | list | length != 2 %}
            {% do refuse('setting interactions: "' ~ pair ~ '" is not two factors, as in zone:activity') %}
        {% endif %}
        {% do pairs.append(require_factors('interactions', pair.split(':'))) %}
    {% endfor %}
    {% do return(pairs) %}
{% endmacro %}

{#
    Whether each factor is in the two-way tables. Their work is cells times pairs, so a large book has its first factors
    only.
#}
{% macro crossed_factors() -%}
    select
        factor,
        levels <= 1000 and (
            {{ 'true' if setting('model_search') == 'full' else 'false' }}
            or (select count(*) from {{ ref('ratehouse', 'cells') }})
            * (power(count(case when levels <= 1000 then 1 end) over (order by number), 2) - 1)
            <= 40000000
        ) as is_crossed
    from (
        select
            factor,
            {{ factor_number('factor') }} as number,
            count(*) filter (where exposure > 0) as levels
        from {{ ref('ratehouse', 'rating_levels') }}
        group by factor
    ) as sizes
{%- endmacro %}

{# For the middle of a select list: the factors under their own names. #}
{% macro named_factors(prefix) -%}
    {% for factor in tariff_factors() %}
    {{ prefix }}.level_{{ loop.index }} as {{ identifier(factor_column(factor)) }},
    {% endfor %}
{%- endmacro %}
