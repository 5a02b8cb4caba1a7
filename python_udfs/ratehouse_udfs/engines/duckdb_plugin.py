"""The dbt-duckdb plugin that profiles.yml names."""

from typing import Any

from dbt.adapters.duckdb.plugins import BasePlugin

from ratehouse_udfs.engines.duckdb import register


class Plugin(BasePlugin):
    def configure_connection(self, conn: Any) -> None:
        register(conn)
