select
    {% for column in level_columns() -%}
    profiles.{{ column }} as value_{{ loop.index }},
    factor_{{ loop.index }}.level as {{ column }},
    factor_{{ loop.index }}.lower_bound as rank_{{ loop.index }},
    {% endfor -%}
    {% if level_columns() -%}
    cast(dense_rank() over (order by {% for column in level_columns() %}factor_{{ loop.index }}.level{{ ', ' if not loop.last }}{% endfor %}) as bigint) as cell_id
    {%- else -%}
    cast(1 as bigint) as cell_id
    {%- endif %}
from {{ ref('risk_profiles') }} as profiles
{% for factor in tariff_factors() -%}
inner join {{ ref('factor_levels') }} as factor_{{ loop.index }}
    on factor_{{ loop.index }}.factor = {{ text_literal(factor) }} and profiles.level_{{ loop.index }} = factor_{{ loop.index }}.value
{% endfor %}
