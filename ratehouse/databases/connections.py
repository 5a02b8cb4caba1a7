"""DuckDB in memory, as every part of the command line opens it."""

from contextlib import suppress

import duckdb


def connect(**options: str | bool) -> duckdb.DuckDBPyConnection:
    """It fetches no extension, and draws no progress bar."""
    connection = duckdb.connect(config={"autoinstall_known_extensions": False, **options})
    # A notebook without widgets has no bar, and refuses the setting.
    with suppress(duckdb.InvalidInputException):
        connection.execute("set enable_progress_bar = false")
    return connection
