{# A situation is a period in which a vehicle, or a group, has one set of levels and one premium. #}

{% macro situation_columns() %}
    {% do return([
        'row_number', 'contract_id', 'vehicle_id', 'coverage', 'segment', 'surcharge', 'is_intensive_use',
        'booking_date', 'row_start',
        'start_date', 'end_date', 'year', 'exposure', 'exposure_share', 'is_covered', 'vehicles', 'premium',
        'daily_premium',
        'lowered_by', 'claim_count', 'claim_amount',
    ] + held_columns() + raw_columns().values() | list) %}
{% endmacro %}

{# The columns of a situation, from the policy row `source`, except those that are given. #}
{% macro situation(source) -%}
    {% set own = {
        'row_start': source ~ '.start_date', 'is_covered': 'true', 'exposure_share': 'cast(1 as double)',
        'lowered_by': 'cast(0 as double)'
    } -%}
    {% for column in situation_columns() -%}
    {% set value = kwargs.get(column, own.get(column)) -%}
    {{ value ~ ' as ' ~ column if value else source ~ '.' ~ column }}{{ ',' if not loop.last }}
    {% endfor %}
{%- endmacro %}

{#
    CTEs that cut `relation`, rows of `layered_rows`, wherever one starts or ends. The last, `layers`, has a row for
    each stretch of days and each row that lies on it.
#}
{% macro layers(relation) -%}
    edges as (
        select history, island, first_day as edge from {{ relation }}
        union distinct
        select history, island, {{ add_days('last_day', 1) }} as edge from {{ relation }}
    ),

    stretches as (
        select *, lead(edge) over (partition by history, island order by edge) as next_edge from edges
    ),

    layers as {{ inlined() }} (
        select layered.*, stretches.edge, stretches.next_edge
        from {{ relation }} as layered
        inner join stretches
            on
                {{ same('layered', 'stretches', ['history', 'island']) }}
                and stretches.edge between layered.first_day and layered.last_day
    )
{%- endmacro %}

{# A risk is the finest unit that claims can be traced to. #}
{% macro risk_of(policies, book) -%}
    case
        when {{ book }}.claims_on_rows then 'row ' || cast({{ policies }}.row_number as string)
        when {{ book }}.claims_name_vehicles then coalesce({{ policies }}.vehicle_id, '')
        else ''
    end
{%- endmacro %}
