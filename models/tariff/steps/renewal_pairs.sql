{%- set rates = '(select * from ' ~ ref('ratehouse', 'rates_by_step') ~ ' where ' ~ renews_by_profile() ~ ')' %}

-- A table, since Spark would plan this query again for every pair that reads it, and run out of memory.
with {{ pair_entries(rates) }}

{{ pair_products() }}
