"""Connections to DuckDB and to database servers, and text that is safe in their SQL."""
