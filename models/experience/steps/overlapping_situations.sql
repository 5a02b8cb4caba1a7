{%- set vehicle_year = ['contract_id', 'vehicle', 'coverage', 'year'] %}
{%- set replaces = setting('overlapping_rows') == 'replace' %}

with named as (
    select *, coalesce(vehicle_id, '') as vehicle from {{ ref('ratehouse', 'shared_situations') }}
    where is_dated and is_covered and (vehicle_id is not null or {{ replaces }})
),

-- If any two periods overlap, two neighbours in order of start do.
neighbours as (
    select
        {{ listed(vehicle_year) }}
        first_day
        <= lag(last_day) over (partition by {{ vehicle_year | join(', ') }} order by first_day) as overlaps_previous
    from named
),

overlapping as (
    select named.* from named
    semi join neighbours on {{ same('named', 'neighbours', vehicle_year) }} and neighbours.overlaps_previous
),

edges as (
    select {{ listed(vehicle_year) }}first_day as edge from overlapping
    union distinct
    select {{ listed(vehicle_year) }}{{ add_days('last_day', 1) }} as edge from overlapping
),

stretches as (
    select
        *,
        lead(edge) over (partition by {{ vehicle_year | join(', ') }} order by edge) as next_edge
    from edges
),

-- The later start holds a day. At equal starts the content decides, so that the order of rows does not.
-- Where rows are known to replace each other, the one entered later does.
claimed as (
    select
        overlapping.row_number,
        overlapping.first_day,
        stretches.edge,
        stretches.next_edge,
        row_number() over (
            partition by {{ listed(vehicle_year, 'stretches') }}stretches.edge
            order by
                {% if replaces -%}
                overlapping.booking_date desc nulls last, overlapping.row_start desc, overlapping.row_number desc,
                {%- endif %}
                overlapping.row_start desc, overlapping.cover_end desc, overlapping.premium desc nulls last,
                overlapping.vehicles desc, overlapping.surcharge desc, overlapping.is_intensive_use desc,
                {{ listed(held_columns() + ['segment'], 'overlapping') }}overlapping.row_number asc
        ) = 1 as holds
    from overlapping
    inner join stretches
        on
            {{ same('overlapping', 'stretches', vehicle_year) }}
            and stretches.edge between overlapping.first_day and overlapping.last_day
)

select
    row_number,
    first_day,
    {{ total('case when holds then ' ~ days_from('edge', 'next_edge') ~ ' end') }} as days_held,
    max(case when holds then {{ add_days('next_edge', -1) }} end) as last_day_held
from claimed
group by row_number, first_day
