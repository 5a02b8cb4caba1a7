"""Tables in any SQLAlchemy database, in one transaction."""

from contextlib import closing

import sqlalchemy as sa

from ratehouse import warehouse
from ratehouse.databases import servers
from ratehouse.databases.sql_text import identifier
from ratehouse.errors import BadInput
from ratehouse.presentations.exports.server_tables import Server

BATCH_ROWS = 20_000
LISTING = "ratehouse_exported_tables"


def export_to_database(
    source: warehouse.Connection, tables: list[str], url: str, schema: str | None, force: bool
) -> list[str]:
    """Returns the columns whose names had to be shortened."""
    with servers.connect(url) as target:
        server, shortened = Server(target.dialect, servers.server_encoding(target)), []
        if schema and server.name(schema) != schema:
            raise BadInput(f'--schema "{schema}": is longer than this database allows.')
        for name in tables if server.codec.lower() not in ("utf8", "utf-8") else []:
            _require_encodable(source, name, server, url)
        metadata, inspector = sa.MetaData(schema=schema), sa.inspect(target)
        if schema and not inspector.has_schema(schema):
            target.execute(sa.schema.CreateSchema(schema))
        listing = sa.Table(LISTING, metadata, sa.Column("name", server.text_type()))
        views = inspector.get_view_names(schema)
        holders = _holders(inspector, schema, [*tables, LISTING], [*inspector.get_table_names(schema), *views])
        listed = set(target.scalars(sa.select(listing.c.name))) if holders.get(LISTING) == LISTING else set()
        # A table that is spelled otherwise, or a view, was put there since.
        ours = {name for name in [*listed, LISTING] if holders.get(name) == name and name not in views}
        if not force and (taken := sorted(holder for name, holder in holders.items() if name not in ours)):
            raise BadInput(
                f"{servers.masked(url)}: has {', '.join(taken)}, which Ratehouse did not write. "
                "Use --schema, or add --force."
            )

        for name in holders.keys() - ours:
            kind, theirs = (
                "view" if holders[name] in views else "table",
                servers.quoted(target, [schema, holders[name]]),
            )
            target.exec_driver_sql(f"drop {kind} {theirs}", execution_options={"no_parameters": True})
        for name in tables:
            table = server.table(source, name, metadata)
            shortened += [f"{name}.{each.name}" for each in table.columns if each.name != each.key]
            # A table of the same shape is refilled, so that the views and grants on it stay.
            present = [each["name"] for each in inspector.get_columns(name, schema)] if name in ours else []
            if present == [each.name for each in table.columns]:
                target.execute(table.delete())
            else:
                table.drop(target, checkfirst=True)
                table.create(target)
            _fill(source.execute(f"from {identifier(name)}"), target, table)
        listing.create(target, checkfirst=True)
        if added := sorted(set(tables) - listed):
            target.execute(listing.insert(), [{"name": name} for name in added])
        target.commit()
    return shortened


def _holders(inspector: sa.Inspector, schema: str | None, names: list[str], present: list[str]) -> dict[str, str]:
    """The table or view that holds each name already, by the database's own rule for names.

    SQLite and DuckDB ignore case. Elsewhere it may depend on the server's settings, so the server is asked.
    """
    ignores_case = inspector.dialect.name in ("sqlite", "duckdb")
    spellings = {each.lower(): each for each in present}
    return {
        name: name if name in present else spellings[name]
        for name in names
        if name in present or (name in spellings and (ignores_case or inspector.has_table(name, schema)))
    }


def _require_encodable(source: warehouse.Connection, name: str, server: Server, url: str) -> None:
    """Text is never changed to fit, since two levels could become one."""
    for column, kind, *_ in source.execute(f"describe {identifier(name)}").fetchall():
        text = f"{identifier(column)}::text"
        wide = f"select distinct {text} from {identifier(name)} where strlen({text}) > length({text})"
        for value in [column, *(warehouse.column(source, wide) if kind == "VARCHAR" else [])]:
            if not server.holds(value):
                raise BadInput(
                    f'{servers.masked(url)}: its encoding {server.encoding} cannot hold "{value}", of {name}.{column}. '
                    "Use a UTF8 database, or leave that table out with --tables."
                )


def _fill(result: warehouse.Connection, target: sa.Connection, table: sa.Table) -> None:
    if target.dialect.driver == "psycopg":
        # COPY is the fast way into PostgreSQL.
        quoted = servers.quoted(target, [table.schema, table.name])
        with closing(target.connection.cursor()) as cursor, cursor.copy(f"copy {quoted} from stdin") as copy:
            while batch := result.fetchmany(BATCH_ROWS):
                for row in batch:
                    copy.write_row(row)
        return
    names = table.columns.keys()
    while batch := result.fetchmany(BATCH_ROWS):
        target.execute(table.insert(), [dict(zip(names, row, strict=True)) for row in batch])
