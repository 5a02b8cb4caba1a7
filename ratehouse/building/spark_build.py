"""A build on Spark, into its catalogue."""

import re
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import duckdb

from ratehouse.books import project
from ratehouse.books.book import Book
from ratehouse.books.project import Vars
from ratehouse.books.rendering import Models
from ratehouse.building import facts, publication, spark_catalogue
from ratehouse.building.dbt_runs import Dbt
from ratehouse.building.graph import Node, empty_tables, of_parts
from ratehouse.building.held_files import final_path
from ratehouse.building.progress import progress
from ratehouse.building.publication import STORAGE
from ratehouse.building.spark_session import as_a_guest, require_spark, start_session
from ratehouse.building.stored_tariffs import copy_tariffs
from ratehouse.databases.sql_text import identifier, literal
from ratehouse.errors import BadInput
from ratehouse.intake.parquet_files import read_parquet
from ratehouse.intake.staging import StagedBook, stage_book, staging_connection
from ratehouse.system.scratch import scratch_beside
from ratehouse.warehouse import Row

if TYPE_CHECKING:
    from pyspark.sql import SparkSession

TABLE_NAME = re.compile(
    r"(?!.*\.(csv|tsv|txt|gz|xlsx?|ods|parquet|sas7bdat|xpt|dta|sav|rds|rda)$)\w+(\.\w+){1,2}", re.IGNORECASE
)
CLUSTER_PATH = re.compile(r"(hdfs|s3a?|gs|abfss?|wasbs?|dbfs|file):/")
# The steps that `quote`, `compare` and the workbook read, and the hooks that store their macros.
COPIED_STEPS = ("contract_cuts", "contract_moments")
STORED_MACROS = {"tariff_summary": "store_quote_macro", "tariff_impact": "store_impact_macro"}


def build(book: Book, schema: str, force: bool, shows_progress: bool) -> tuple[str, Callable[[str], list[Row]]]:
    """Returns what was done, and how to read it. With an output, the tables are also copied to that DuckDB file."""
    require_spark()
    if not re.fullmatch(r"[a-z]\w*", schema, re.ASCII):
        raise BadInput(f'--schema "{schema}": use a lower-case letter, then letters, digits and underscores.')
    on_cluster = {
        name: {"table" if TABLE_NAME.fullmatch(source) else "path": source}
        for name, source in book.inputs.items()
        if isinstance(source, str)
        and (CLUSTER_PATH.match(source) or (TABLE_NAME.fullmatch(source) and not Path(source).exists()))
    }
    target, notice = book.output and final_path(book.output), ""
    with scratch_beside(target or Path(schema).resolve()) as folder, as_a_guest():
        if target:
            publication.require_replaceable(target, folder, force)
        with staging_connection(folder) as connection:
            staged = stage_book(connection, book, folder, skipped=on_cluster)
            for name, each in staged.inputs.items():
                query = _in_spark_types(connection, each.relation)
                connection.execute(f"copy ({query}) to {literal(folder / f'numbered_{name}.parquet')} (format parquet)")
        session = start_session()
        for path in (each["path"] for each in on_cluster.values() if "path" in each):
            _require_unversioned(session, path)
        if not force:
            spark_catalogue.require_ours(session, schema, is_monitoring=bool(book.tariffs))
        files = [folder / f"numbered_{name}.parquet" for name in staged.inputs] + copy_tariffs(book, folder)
        with (
            _uploaded(session, files) as shared,
            spark_catalogue.working_schema(session, schema, staged) as working,
        ):
            profile = {"type": "spark", "method": "session", "host": "localhost", "schema": working, "threads": 3}
            paths = {name: {"path": f"{shared}/numbered_{name}.parquet", "is_numbered": True} for name in staged.inputs}
            tariffs = {name: {"files": f"{shared}/{name}_"} for name in book.tariffs}
            variables = (
                facts.model_variables(book, staged)
                | {"build_facts": facts.build_facts(book, staged)}
                | paths
                | tariffs
                | on_cluster
            )
            try:
                dbt = Dbt(folder, profile, variables)
                names = of_parts(dbt.graph, book.parts)
                with progress(len(names), shows_progress) as follow:
                    dbt.build(names, follow)
            except BadInput as error:
                raise BadInput(facts.with_file_names(str(error), staged)) from None
            if target:
                built = {name: node for name, node in dbt.graph.items() if name in names}
                _copy_to_duckdb(session, working, built, staged, variables, folder / "warehouse.duckdb")
            empty = empty_tables(dbt.graph, names, book)
            published = {name: node for name, node in dbt.graph.items() if name in names} | empty
            spark_catalogue.publish(session, working, schema, published, names, staged)
        if target:
            notice = publication.publish(folder / "warehouse.duckdb", target, force, empty, ())
    done = f"{notice} The tables are in Spark's schema {schema}. dbt's log is {dbt.log}".lstrip()
    return done, partial(_read, session, schema)


def _read(session: "SparkSession", schema: str, query: str) -> list[Row]:
    theirs = session.catalog.currentDatabase()
    session.catalog.setCurrentDatabase(schema)
    try:
        return [row.asDict() for row in session.sql(query).collect()]
    finally:
        session.catalog.setCurrentDatabase(theirs)


def _in_spark_types(connection: duckdb.DuckDBPyConnection, relation: str) -> str:
    """Spark reads no nanoseconds, infinite dates, times or UUIDs, so each is written as DuckDB would read it."""
    columns = []
    for name, kind, *_ in connection.execute(f"describe from {relation}").fetchall():
        value = identifier(name)
        if kind == "DATE":
            value = f"case when {value} is not null then least(greatest({value}, '1600-01-01'), '9999-12-31') end"
        elif not re.fullmatch(r"VARCHAR|BOOLEAN|DOUBLE|FLOAT|DECIMAL[(\d,)]+|(TINY|SMALL|BIG)INT|INTEGER", kind):
            value = f"{value}::text"
        columns.append(f"{value} as {identifier(name)}")
    return f"select {', '.join(columns)} from {relation}"


def _require_unversioned(session: "SparkSession", path: str) -> None:
    """Spark would read such a table's folder as plain Parquet."""
    path_of = session._jvm.org.apache.hadoop.fs.Path
    folder = path_of(path)
    files = folder.getFileSystem(session._jsc.hadoopConfiguration())
    while folder is not None:
        for kind, mark in project.schema()["versioned_tables"].items():
            # The folders above may be closed to this user.
            found = None
            with suppress(Exception):
                found = files.globStatus(path_of(folder, mark))
            if found:
                raise BadInput(
                    f"{path}: lies in a table of {kind}, whose files also hold deleted and replaced rows. "
                    "Name the table as Spark's catalogue knows it."
                )
        folder = folder.getParent()


def _located(session: "SparkSession", uri: str) -> Any:
    """Hadoop takes text as it stands, so a URI would keep its %20 for a space."""
    return session._jvm.org.apache.hadoop.fs.Path(session._jvm.java.net.URI(uri))


@contextmanager
def _uploaded(session: "SparkSession", staged: list[Path]) -> Iterator[str]:
    """A folder beside Spark's warehouse with copies of the files, where every executor can read them."""
    path_of = session._jvm.org.apache.hadoop.fs.Path
    shared = path_of(session.conf.get("spark.sql.warehouse.dir"), f"ratehouse-staging-{uuid.uuid4().hex}")
    files = shared.getFileSystem(session._jsc.hadoopConfiguration())
    try:
        for file in staged:
            files.copyFromLocalFile(_located(session, file.as_uri()), path_of(shared, file.name))
        yield shared.toString()
    finally:
        # If Java has stopped, the error that says why must not give way to this one.
        with suppress(Exception):
            files.delete(shared, True)


def _copy_to_duckdb(
    session: "SparkSession", working: str, built: dict[str, Node], staged: StagedBook, variables: Vars, path: Path
) -> None:
    """Through the tables' own Parquet files, so that no row passes through the driver's memory."""
    with duckdb.connect(str(path), config=dict(STORAGE)) as connection:
        connection.execute(facts.seed_statements(staged))
        for name, node in built.items():
            if not (node.is_published or name in COPIED_STEPS):
                continue
            suffix = "" if node.is_published else "_internal"
            table, copy = session.table(f"{working}{suffix}.{name}"), f"main{suffix}.{name}"
            columns = ", ".join(f"{identifier(column)} {kind}" for column, kind in table.dtypes)
            connection.execute(
                f"create table {copy} ({columns}); comment on table {copy} is {literal(node.description)}"
            )
            for number, file in enumerate(map(partial(_located, session), sorted(table.inputFiles()))):
                local = path.with_name(f"{name}-{number}.parquet")
                file.getFileSystem(session._jsc.hadoopConfiguration()).copyToLocalFile(
                    False, file, _located(session, local.as_uri()), True
                )
                connection.execute(f"insert into {copy} from {read_parquet(local)}")
                local.unlink()
        models = Models(connection, variables)
        for name in STORED_MACROS.keys() & built:
            models.run_hook(STORED_MACROS[name], name)
