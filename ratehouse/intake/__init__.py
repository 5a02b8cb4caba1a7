"""From files and databases as people keep them, to clean Parquet. Nothing here imports dbt."""
