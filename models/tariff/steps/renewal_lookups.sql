{%- set values = '(select * from ' ~ ref('ratehouse', 'renewal_values') ~ ' where ' ~ renews_by_profile() ~ ')' %}

-- A table, since Spark would plan this query again for every factor that reads it.
with lookup as (
    {{ tariff_lookup() }}
)

{{ looked_up(values, 'lookup', '(' ~ tariff_ranges() ~ ')') }}
