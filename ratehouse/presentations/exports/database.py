"""Tables in any SQLAlchemy database, in one transaction."""

from contextlib import closing

import sqlalchemy as sa

from ratehouse import warehouse
from ratehouse.databases import servers
from ratehouse.databases.sql_text import identifier, literal
from ratehouse.errors import BadInput

BATCH_ROWS = 20_000
LISTING = "ratehouse_exported_tables"
TYPES = {"VARCHAR": sa.Text, "DOUBLE": sa.Double, "BIGINT": sa.BigInteger, "DATE": sa.Date, "BOOLEAN": sa.Boolean}


def export_to_database(
    source: warehouse.Connection, tables: list[str], url: str, schema: str | None, force: bool
) -> None:
    with servers.connect(url) as target:
        metadata, inspector = sa.MetaData(schema=schema), sa.inspect(target)
        if schema and not inspector.has_schema(schema):
            target.execute(sa.schema.CreateSchema(schema))
        listing = sa.Table(LISTING, metadata, sa.Column("name", sa.Text))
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
            theirs = target.dialect.identifier_preparer.format_table(
                sa.Table(holders[name], sa.MetaData(schema=schema))
            )
            target.exec_driver_sql(f"drop {'view' if holders[name] in views else 'table'} {theirs}")
        for name in tables:
            table = _described(source, name, metadata)
            # A table of the same shape is refilled, so that the views and grants on it stay.
            if name in ours and [each["name"] for each in inspector.get_columns(name, schema)] == table.columns.keys():
                target.execute(table.delete())
            else:
                table.drop(target, checkfirst=True)
                table.create(target)
            _fill(source.execute(f"from {identifier(name)}"), target, table)
        listing.create(target, checkfirst=True)
        if added := sorted(set(tables) - listed):
            target.execute(listing.insert(), [{"name": name} for name in added])
        target.commit()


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


def _described(source: warehouse.Connection, name: str, metadata: sa.MetaData) -> sa.Table:
    own = f"where schema_name = 'main' and database_name = current_database() and table_name = {literal(name)}"
    columns = source.execute(
        f"select column_name, data_type, comment from duckdb_columns() {own} order by column_index"
    ).fetchall()
    (comment,) = warehouse.column(source, f"select comment from duckdb_tables() {own}")
    return sa.Table(
        name,
        metadata,
        *(sa.Column(column, TYPES.get(kind, sa.Text), comment=about) for column, kind, about in columns),
        comment=comment,
    )


def _fill(result: warehouse.Connection, target: sa.Connection, table: sa.Table) -> None:
    if target.dialect.driver == "psycopg":
        # COPY is the fast way into PostgreSQL.
        quoted = target.dialect.identifier_preparer.format_table(table)
        with closing(target.connection.cursor()) as cursor, cursor.copy(f"copy {quoted} from stdin") as copy:
            while batch := result.fetchmany(BATCH_ROWS):
                for row in batch:
                    copy.write_row(row)
        return
    names = table.columns.keys()
    while batch := result.fetchmany(BATCH_ROWS):
        target.execute(table.insert(), [dict(zip(names, row, strict=True)) for row in batch])
