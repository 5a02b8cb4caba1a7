"""Registration of the SQL functions, a module per engine."""
