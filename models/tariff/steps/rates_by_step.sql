-- A table, since Spark would plan this query again for every pair that reads it.
{{ tariff_rates() }}
