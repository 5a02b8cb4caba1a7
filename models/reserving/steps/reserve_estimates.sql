with {{ on_triangles('reserves', settings('bootstrap_draws', 'seed')) }}

select * from result
