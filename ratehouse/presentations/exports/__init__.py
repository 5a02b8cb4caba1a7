"""A warehouse's tables, taken elsewhere."""

from collections.abc import Sequence
from pathlib import Path

from ratehouse import warehouse
from ratehouse.databases import servers
from ratehouse.errors import BadInput
from ratehouse.system.scratch import replacing
from ratehouse_udfs.words import counted

SINGLE_FILES = (".csv", ".parquet", ".xls", ".duckdb", ".db", ".sqlite")


def export(
    path: Path,
    target: str,
    tables: Sequence[str],
    file_format: str,
    schema: str | None,
    force: bool,
    committee: bool = False,
    dialect: str | None = None,
) -> str:
    """Returns what was written. Each kind of target brings in libraries that the others do without."""
    if file_format not in ("parquet", "csv", "dbt"):
        raise BadInput(f'--format: "{file_format}" is not parquet, csv or dbt.')
    ending = "" if servers.is_url(target) or Path(target).is_dir() else Path(target).suffix.lower()
    if dialect and ending != ".sql" and file_format != "dbt":
        raise BadInput("--dialect is for SQL, so name a .sql file, or a folder with --format dbt.")
    if committee and not target.lower().endswith(".xlsx"):
        raise BadInput("--committee writes a workbook, so name a .xlsx file.")
    if ending in (".json", ".sql") or file_format == "dbt":
        from ratehouse.presentations.exports.tariffs import export_tariff

        if tables or servers.is_url(target):
            raise BadInput("A tariff is exported whole, and to files. Leave out --tables, and name no database.")
        return export_tariff(path, Path(target).expanduser(), dialect, schema, file_format == "dbt", force)
    with warehouse.open_warehouse(path) as connection:
        names = list(dict.fromkeys(tables)) or warehouse.published_tables(connection)
        warehouse.require_tables(connection, names, path)
        if servers.is_url(target):
            from ratehouse.presentations.exports.database import export_to_database

            if shortened := export_to_database(connection, names, target, schema, force):
                return (
                    f"Wrote {len(names)} tables to {servers.masked(target)}. The database's limit shortened the names "
                    f"of {counted(len(shortened), 'column')}, such as {shortened[0]}. A comment has each whole name."
                )
        elif target.lower().endswith(".xlsx"):
            from ratehouse.presentations.exports.workbook import write_workbook

            if warehouse.column(connection, "from build_info where kind = 'left_out' and name = 'tariff'"):
                raise BadInput(f"{path}: was built without its tariff, so it has no workbook. Export to a folder.")
            with replacing(Path(target).expanduser()) as unfinished:
                write_workbook(connection, unfinished, committee)
            return f"Wrote {target}."
        elif Path(target).suffix.lower() in SINGLE_FILES and not Path(target).is_dir():
            raise BadInput(
                f"{target}: name a .xlsx file, a folder (with --format csv or parquet), or a URL such "
                "as sqlite:///tariff.db."
            )
        else:
            from ratehouse.presentations.exports.folder import export_to_folder

            export_to_folder(connection, names, Path(target).expanduser(), file_format, force)
    return f"Wrote {len(names)} tables to {servers.masked(target)}."
