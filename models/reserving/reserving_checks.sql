with {{ on_triangles('reserving_checks') }}

select triangle, test, statistic, lower_bound, upper_bound, passed, verdict from result
