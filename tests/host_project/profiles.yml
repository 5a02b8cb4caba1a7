host:
  target: duckdb
  outputs:
    duckdb:
      type: duckdb
      path: host.duckdb
      threads: 2
      plugins:
        - module: ratehouse_udfs.engines.duckdb_plugin
