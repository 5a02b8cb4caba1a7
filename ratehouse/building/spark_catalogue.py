"""Spark's schemas: the one that a build works in, and the swap of its tables into the published one.

A catalogue has no transactions, and renames a table only within its schema. So finished tables are copied beside the
old ones, and only then take their names. If a rename fails, those before it are undone.
"""

from collections.abc import Collection, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

import pyarrow as pa

from ratehouse.building import facts
from ratehouse.building.graph import Graph
from ratehouse.errors import BadInput, BuildFailure
from ratehouse.intake.assumptions import ORIGIN_COLUMNS
from ratehouse.intake.staging import StagedBook

if TYPE_CHECKING:
    from pyspark.sql import SparkSession

SUFFIXES = ("", "_assumptions", "_internal")
NEW, OLD = "__ratehouse_new", "__ratehouse_old"
# It goes first and comes back last, so a schema that has it holds the tables of one build.
MARKER = "build_info"
# Hive's embedded metastore keeps 32,700 characters of a view's text.
LONGEST_VIEW = 30_000


def require_ours(session: "SparkSession", schema: str, is_monitoring: bool) -> None:
    is_theirs = session.catalog.databaseExists(schema) and not session.catalog.databaseExists(f"{schema}_assumptions")
    if is_theirs and _tables(session, schema):
        raise BadInput(
            f"Spark's schema {schema} has tables that Ratehouse did not write. "
            "Name another with --schema, or add --force."
        )
    other_kind = "tariff_terms" if is_monitoring else "monitoring_totals"
    if session.catalog.databaseExists(schema) and other_kind in _tables(session, schema):
        raise BadInput(
            f"Spark's schema {schema} holds a {'tariff' if is_monitoring else 'monitoring result'}. "
            "Name another with --schema."
        )


@contextmanager
def working_schema(session: "SparkSession", schema: str, staged: StagedBook) -> Iterator[str]:
    """It holds the seeds, and is dropped at the end. So is one that a killed build left."""
    working = f"{schema}__building"
    try:
        for suffix in SUFFIXES:
            session.sql(f"drop database if exists {working}{suffix} cascade")
            session.sql(f"create database {working}{suffix}")
        for suffix, name, columns, rows in facts.seeds(staged):
            _create_seed(session, f"{working}_{suffix}.{name}", columns, rows)
        yield working
    finally:
        for suffix in SUFFIXES:
            with suppress(Exception):
                session.sql(f"drop database if exists {working}{suffix} cascade")


def publish(
    session: "SparkSession", working: str, schema: str, graph: Graph, built: Collection[str], staged: StagedBook
) -> None:
    names = sorted((name for name, node in graph.items() if node.is_published), key=lambda name: name == MARKER)

    def copy(name: str) -> None:
        if name in built:
            session.sql(f"create table {schema}.{name}{NEW} like {working}.{name}")
            session.sql(f"insert into {schema}.{name}{NEW} select * from {working}.{name}")
        else:
            columns = ", ".join(f"`{column}` {kind}" for column, kind in graph[name].columns.items())
            session.sql(f"create table {schema}.{name}{NEW} ({columns}) using parquet")

    for suffix in SUFFIXES[:2]:
        session.sql(f"create database if not exists {schema}{suffix}")
    _drop_leftovers(session, schema)
    try:
        with ThreadPoolExecutor(3) as pool:
            list(pool.map(copy, names))
    except Exception as error:
        with suppress(Exception):
            _drop_leftovers(session, schema)
        raise BuildFailure(
            f"The tables could not be copied to {schema}, and nothing was published.\n{error}"
        ) from error
    swap(session, schema, names)
    for suffix, name, columns, rows in facts.seeds(staged):
        if suffix == "assumptions":
            kept = len(columns) - len(ORIGIN_COLUMNS)
            _create_seed(session, f"{schema}_assumptions.{name}", columns[:kept], [row[:kept] for row in rows])


def swap(session: "SparkSession", schema: str, names: list[str]) -> None:
    """`names` ends with the marker."""
    present = _tables(session, schema)
    steps = [(MARKER, MARKER + OLD)] * (MARKER in present)
    for name in names:
        steps += [(name, name + OLD)] * (name in present and name != MARKER) + [(name + NEW, name)]
    done: list[tuple[str, str]] = []
    try:
        for source, target in steps:
            session.sql(f"alter table {schema}.{source} rename to {schema}.{target}")
            done.append((source, target))
    except BaseException as error:
        with suppress(Exception):
            while done:
                session.sql(f"alter table {schema}.{done[-1][1]} rename to {schema}.{done[-1][0]}")
                done.pop()
            _drop_leftovers(session, schema)
        if done:
            raise BuildFailure(f"{_left_behind(schema, done)}\n{error}") from error
        if not isinstance(error, Exception):
            raise
        raise BuildFailure(
            f"The tables of {schema} could not be replaced, and nothing was published.\n{error}"
        ) from error
    _drop_leftovers(session, schema)


def _left_behind(schema: str, done: list[tuple[str, str]]) -> str:
    new = [target for source, target in done if source.endswith(NEW)]
    missing = [source for source, target in done if target.endswith(OLD) and source not in new]
    return (
        f"Publication in {schema} stopped half-way, and could not be undone. "
        f"Of the new build: {', '.join(new) or 'none'}. "
        f"Missing: {', '.join(missing) or 'none'}. The other tables are of the earlier build, and those that it lost "
        f"are kept with the suffix {OLD}. Build again to mend it."
    )


def _tables(session: "SparkSession", schema: str) -> set[str]:
    return {row.tableName for row in session.sql(f"show tables in {schema}").collect() if not row.isTemporary}


def _drop_leftovers(session: "SparkSession", schema: str) -> None:
    for name in _tables(session, schema):
        if name.endswith((NEW, OLD)):
            session.sql(f"drop table {schema}.{name}")


def _create_seed(session: "SparkSession", name: str, columns: list[str], rows: list[list[str | None]]) -> None:
    """A view of literals needs no job to write it, and none to read it. A seed too long for a view is a table."""
    if session.catalog.tableExists(name):
        session.sql(f"drop {'view' if session.catalog.getTable(name).tableType == 'VIEW' else 'table'} {name}")
    values = ", ".join(f"({', '.join(map(_spark_text, row))})" for row in rows or [[None] * len(columns)])
    names = ", ".join(f"`{column}`" for column in columns)
    query = f"select * from values {values} as seed ({names}) where {bool(rows)}"
    if len(query) <= LONGEST_VIEW:
        session.sql(f"create view {name} as {query}")
    else:
        texts = [pa.array(column, pa.string()) for column in zip(*rows, strict=True)]
        session.createDataFrame(pa.table(texts, names=columns)).write.saveAsTable(name, format="parquet")


def _spark_text(text: str | None) -> str:
    return "cast(null as string)" if text is None else f"cast(X'{text.encode().hex()}' as string)"
