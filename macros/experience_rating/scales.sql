{# The CTEs `levels` and `moves`: the user's scales, and the standard ones that the user has not redefined. #}
{% macro scale_rows() -%}
    {% for name in ['levels', 'moves'] -%}
    {{ name }} as (
        select * from {{ assumption('scale_' ~ name) }} as own
        union all
        select * from ({{ typed_assumption('scale_' ~ name, ref('ratehouse', 'standard_scale_' ~ name)) }}) as standard
        where standard.scale not in (select own.scale from {{ assumption('scale_' ~ name) }} as own)
    ){{ ',' if not loop.last }}
    {% endfor %}
{%- endmacro %}

{% macro with_scales(inputs) %}
    {% do inputs.update(
        {'levels': ['scale', 'level', 'relativity', 'is_entry'], 'moves': ['scale', 'level', 'claims', 'next_level']}
    ) %}
    {% do return(inputs) %}
{% endmacro %}
