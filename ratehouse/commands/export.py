"""`ratehouse export`."""

from argparse import Namespace
from pathlib import Path

from ratehouse import databases, warehouse
from ratehouse.errors import BadInput, suggestion
from ratehouse.scratch import replacing


def run(arguments: Namespace) -> None:
    target: str = arguments.output
    with warehouse.open_warehouse(arguments.warehouse) as connection:
        published = warehouse.published_tables(connection)
        tables = (
            list(dict.fromkeys(name.strip() for name in arguments.tables.split(","))) if arguments.tables else published
        )
        for name in set(tables) - set(published):
            raise BadInput(f'{arguments.warehouse}: has no table "{name}".{suggestion(name, published)}')

        if databases.is_url(target):
            from ratehouse.exports.database import export_to_database

            export_to_database(connection, tables, target, arguments.schema, arguments.force)
            print(f"Wrote {len(tables)} tables to {databases.masked(target)}.")
        elif target.lower().endswith(".xlsx"):
            from ratehouse.exports.workbook import write_workbook

            with replacing(Path(target)) as path:
                write_workbook(connection, path)
            print(f"Wrote {target}.")
        elif (
            Path(target).suffix.lower() in (".csv", ".parquet", ".xls", ".duckdb", ".db", ".sqlite")
            and not Path(target).is_dir()
        ):
            raise BadInput(
                f"{target}: name a .xlsx file, a folder (with --format csv or parquet), or a URL such "
                "as sqlite:///tariff.db."
            )
        else:
            from ratehouse.exports.folder import export_to_folder

            export_to_folder(connection, tables, Path(target), arguments.format, arguments.force)
            print(f"Wrote {len(tables)} tables to {target}.")
