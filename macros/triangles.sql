{% macro grain_months() %}
    {% do return({'year': 12, 'half': 6, 'quarter': 3, 'month': 1}[setting('triangle_grain')]) %}
{% endmacro %}

{# The first month of the origin period that holds a month. #}
{% macro origin_of(month) -%}
    ({{ month }} - ({{ month }} - {{ setting('fiscal_year_start') - 1 }}) % {{ grain_months() }})
{%- endmacro %}

{# A reserving UDF's result, for every triangle, as the CTE `result`. #}
{% macro on_triangles(name, options={}) -%}
    cells as (
        select triangle, {{ month_number('origin') }} as origin_month, age, cumulative from {{ ref('ratehouse', 'triangle_cells') }}
    ),

    result as (
        {{ call_udf(name, {
            'cells': ['origin_month', 'age', 'cumulative'],
            ref('ratehouse', 'triangle_choices'): choice_columns() | list,
        }, keys=['triangle'], options=options) }}
    )
{%- endmacro %}

{% macro choice_columns() %}
    {% do return({
        'origin_month': 'bigint', 'age': 'bigint', 'average': 'string', 'last_periods': 'bigint', 'tail_curve': 'string',
        'tail_factor': 'double', 'bootstrap_seed': 'bigint', 'is_excluded': 'boolean', 'factor': 'double',
        'premium': 'double', 'loss_ratio': 'double', 'earned_share': 'double',
    }) %}
{% endmacro %}

{# The select list of one kind of choice: the columns given, and NULL in the others. #}
{% macro choice() -%}
    {% for column, type in choice_columns().items() -%}
    cast({{ kwargs.get(column, 'null') }} as {{ type }}) as {{ column }}{{ ', ' if not loop.last }}
    {%- endfor %}
{%- endmacro %}
