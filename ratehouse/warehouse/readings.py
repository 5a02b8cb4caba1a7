"""How a warehouse read its inputs, and the assumptions that it kept."""

from ratehouse import warehouse
from ratehouse.books import project
from ratehouse.books.book import INPUTS, EarlierReading

REMEMBERED_SETTINGS = ("date_order", "decimal_mark", "serial_dates", "encoding")


def earlier_readings(connection: warehouse.Connection) -> dict[str, EarlierReading]:
    """By input. An older warehouse has only the settings that it was given."""
    facts = connection.execute("select kind, name, value from build_info order by all").fetchall()
    settings = {name: value for kind, name, value in facts if kind == "reading_setting" and name in REMEMBERED_SETTINGS}
    formats, renames = (
        {name: value for kind, name, value in facts if kind == each} for each in ("reading_format", "rename")
    )
    return {
        own: EarlierReading(
            settings
            | {name.removeprefix(f"{own}."): value for name, value in formats.items() if name.startswith(f"{own}.")},
            {old.removeprefix(f"{own}."): new for old, new in renames.items()},
        )
        for own in INPUTS
    }


def inherited_settings() -> dict[str, project.Spec]:
    """Those of a tariff that later records are read with, each with its description."""
    specs = project.schema()["settings"]
    return {name: spec for name, spec in specs.items() if spec.get("monitoring") in ("fixed", "inherited")}


def stored_assumption(connection: warehouse.Connection, name: str) -> list[warehouse.Row]:
    is_demo = warehouse.column(connection, "from build_notes where topic = 'demo'")
    seeds = warehouse.column(
        connection,
        f"select schema_name || '.' || table_name from duckdb_tables() where table_name = '{name}' "
        f"or (table_name = 'demo_{name}' and {bool(is_demo)}) order by table_name <> '{name}'",
    )
    columns = dict.fromkeys(project.schema()["assumptions"][name]["columns"])
    for seed in seeds:
        if rows := warehouse.rows(connection, f"select nullif(trim(columns(*)::text), '') from {seed}"):
            return [columns | row for row in rows]
    return []
