select triangle, method, parameter, value from {{ fitted_triangles('parameters') }} as result
