"""Replacing a warehouse, whole or not at all."""

import shutil
import sys
from collections.abc import Collection, Iterator
from contextlib import ExitStack, contextmanager
from itertools import product
from pathlib import Path

import duckdb

from ratehouse import warehouse
from ratehouse.books import project
from ratehouse.building import held_files
from ratehouse.building.graph import Node
from ratehouse.building.held_files import write_ahead_log
from ratehouse.databases.sql_text import identifier, literal
from ratehouse.errors import BadInput
from ratehouse.intake.assumptions import ORIGIN_COLUMNS
from ratehouse.system import locks

# So that the drivers in BI tools open the file. Older ones lose their way in metadata that a checkpoint has reused.
STORAGE = {"storage_compatibility_version": "v1.0.0", "experimental_metadata_reuse": "false"}
# Merging row groups that are nearly full would write them twice, and leave holes in the file.
STORAGE["max_vacuum_tasks"] = "0"
OBJECTS = """
    select schema_name || '.' || table_name from duckdb_tables() where database_name = current_database()
    union select schema_name || '.' || view_name from duckdb_views()
    where database_name = current_database() and not internal
    union select schema_name || '.' || function_name from duckdb_functions()
    where database_name = current_database() and not internal
    order by all
"""


@contextmanager
def open_even_if_locked(target: Path, scratch: Path) -> Iterator[warehouse.Connection]:
    """A file that a BI tool holds for writing is read from a copy."""
    with ExitStack() as stack:
        try:
            connection = stack.enter_context(warehouse.open_warehouse(target))
        except warehouse.Locked:
            locks.copy_file(target, copy := scratch / "held.duckdb")
            if (log := write_ahead_log(target.resolve())).exists():
                shutil.copyfile(log, write_ahead_log(copy))
            connection = stack.enter_context(warehouse.open_warehouse(copy))
        yield connection


def require_replaceable(target: Path, scratch: Path, force: bool) -> None:
    if target.is_dir():
        raise BadInput(f"{target}: is a folder. Name a file, such as {target / 'book.duckdb'}.")
    if force or not target.exists() or not target.stat().st_size:
        return
    try:
        with open_even_if_locked(target, scratch) as connection:
            present = warehouse.column(connection, OBJECTS)
            written = warehouse.column(connection, "select name from build_info where kind = 'object'")
    except PermissionError:
        # Windows lets nobody read a file that is held for writing, nor replace it.
        if sys.platform != "win32":
            raise
        return
    except BadInput as error:
        raise BadInput(f"{error} It is left as it is; --force replaces it.") from error
    # A warehouse from plain dbt lists no objects, so the project's own names stand in.
    own_names = {path.stem for path in project.source_files()} | {
        "quote",
        "quote_table",
        "explain_quote",
        "level_lookup",
        "unknown_levels",
        "premium_impact",
    }
    if added := [
        name for name in present if (name not in written if written else name.split(".")[-1] not in own_names)
    ]:
        raise BadInput(
            f"{target}: a rebuild would drop {', '.join(added)}, which Ratehouse did not write. "
            "Move them, or add --force."
        )


def publish(built: Path, target: Path, force: bool, empty: dict[str, Node], views: Collection[str]) -> str:
    """`views` are those that stay. Returns a notice for the user, or nothing."""
    with duckdb.connect(str(built), config=dict(STORAGE)) as connection:
        for name, node in empty.items():
            columns = ", ".join(f"{identifier(column)} {kind}" for column, kind in node.columns.items())
            connection.execute(f"create or replace table {name} ({columns})")
            connection.execute(f"comment on table {name} is {literal(node.description)}")
        for name, column in product(project.schema()["assumptions"], ORIGIN_COLUMNS):
            connection.execute(f"alter table main_assumptions.{name} drop column {column}")
        # The other views read staged files, which are about to go.
        for schema, view in connection.execute(
            "select schema_name, view_name from duckdb_views() where not internal"
        ).fetchall():
            if view not in views:
                connection.execute(f"drop view {identifier(schema)}.{identifier(view)}")
        connection.execute(f"insert into build_info select 'object', *, null from ({OBJECTS}); checkpoint")
    require_replaceable(target, built.parent, force)
    return held_files.replace(built, target)
