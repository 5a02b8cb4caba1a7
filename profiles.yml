ratehouse:
  target: duckdb
  outputs:
    duckdb:
      type: duckdb
      path: "{{ env_var('RATEHOUSE_DATABASE', 'demo.duckdb') }}"
      threads: 1
      config_options:
        storage_compatibility_version: v1.0.0
        experimental_metadata_reuse: false  # so that the drivers in BI tools open the file
      plugins:
        - module: ratehouse_udfs.engines.duckdb_plugin
