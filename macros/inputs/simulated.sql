{# One input of the demo book, as `ratehouse simulate --contracts 3000 --seed 1` writes it. #}
{% macro simulated(input) -%}
    with book as (select 3000 as contracts, 1 as seed)

    {{ call_udf('simulate_' ~ input, {'book': ['contracts', 'seed']}) }}
{%- endmacro %}
