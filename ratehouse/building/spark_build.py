"""A build on Spark, into its catalogue."""

import importlib.util
import os
import re
import shutil
import sys
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import duckdb

from ratehouse.book import Book
from ratehouse.building import facts, publication
from ratehouse.building.dbt_runs import Dbt
from ratehouse.building.held_files import final_path
from ratehouse.building.publication import STORAGE
from ratehouse.errors import BadInput
from ratehouse.intake.staging import StagedBook, stage_book, staging_connection
from ratehouse.scratch import scratch_beside
from ratehouse.sql_text import file_literal, identifier, literal

TABLE_NAME = re.compile(r"(?!.*\.(csv|tsv|txt|gz|xlsx?|ods|parquet)$)\w+(\.\w+){1,2}", re.IGNORECASE)
CLUSTER_PATH = re.compile(r"(hdfs|s3a?|gs|abfss?|wasbs?|dbfs|file):/")
# Used only where Spark's own settings say nothing.
DEFAULTS = {"spark.sql.catalogImplementation": "hive", "spark.log.level": "OFF"}
LOCAL_DEFAULTS = {
    "spark.sql.shuffle.partitions": "4",
    "spark.ui.enabled": "false",
    "spark.driver.host": "127.0.0.1",
    "spark.driver.bindAddress": "127.0.0.1",
}


def require_spark() -> None:
    if not (importlib.util.find_spec("pyspark") and importlib.util.find_spec("dbt.adapters.spark")):
        raise BadInput("--engine spark needs the extra: pip install 'ratehouse[spark]'")
    if not shutil.which(
        "java", path=os.path.join(os.environ["JAVA_HOME"], "bin") if os.environ.get("JAVA_HOME") else None
    ):
        raise BadInput(
            "--engine spark needs Java 17 or later: install it (apt install default-jre-headless), or set JAVA_HOME."
        )


def start_session() -> Any:
    """Joins the cluster that Spark's settings name, or else starts a local session."""
    from pyspark import SparkConf, SparkContext
    from pyspark.sql import SparkSession

    from ratehouse_udfs.engines.spark import register

    if session := SparkSession.getActiveSession():
        return session
    # The driver's memory can only be set before Java starts, and Spark's own settings still win over this.
    os.environ.setdefault("SPARK_DRIVER_MEMORY", "4g")
    SparkContext._ensure_initialized()
    settings = SparkConf()
    is_local = re.match(r"local($|\[)", settings.get("spark.master", "local"))
    for name, value in (DEFAULTS | (LOCAL_DEFAULTS if is_local else {})).items():
        settings.setIfMissing(name, value)
    settings.set("spark.ui.showConsoleProgress", "false")
    if is_local:
        os.environ.setdefault("PYSPARK_PYTHON", sys.executable)
    session = SparkSession.builder.appName("ratehouse").config(conf=settings).getOrCreate()
    register(session)
    return session


def build(book: Book, schema: str, target: Path | None, force: bool = False) -> tuple[Any, str]:
    """Returns the session, and what was done. With a target, the published tables are also copied to a DuckDB file."""
    require_spark()
    if not re.fullmatch(r"[a-z]\w*", schema, re.ASCII):
        raise BadInput(f'--schema "{schema}": use a lower-case letter, then letters, digits and underscores.')
    on_cluster = {
        name: source if TABLE_NAME.fullmatch(source) else {"path": source}
        for name, source in book.inputs.items()
        if CLUSTER_PATH.match(source) or (TABLE_NAME.fullmatch(source) and not Path(source).exists())
    }
    target, notice = target and final_path(target), ""
    with scratch_beside(target or Path(schema).resolve()) as folder:
        if target:
            publication.require_replaceable(target, folder, force)
        with staging_connection(folder) as connection:
            staged = stage_book(connection, book, folder, skipped=on_cluster)
            for name, each in staged.inputs.items():
                query = _in_spark_types(connection, each.relation)
                connection.execute(f"copy ({query}) to {literal(folder / f'numbered_{name}.parquet')} (format parquet)")
        session = start_session()
        _prepare_schema(session, schema, staged, force)
        with _uploaded(session, folder, list(staged.inputs)) as paths:
            profile = {"type": "spark", "method": "session", "host": "localhost", "schema": schema, "threads": 3}
            try:
                dbt = Dbt(folder, profile, facts.variables(book, staged) | paths | on_cluster)
                # build_info comes last, and so marks a schema whose tables are all of one build.
                dbt.build([name for name in dbt.runnable() if name != "build_info"])
                dbt.build(["build_info"])
            except BadInput as error:
                raise BadInput(facts.with_file_names(str(error), staged)) from None
        if target:
            _copy_to_duckdb(session, dbt, folder / "warehouse.duckdb")
            notice = publication.publish(folder / "warehouse.duckdb", target, force)
    return session, f"{notice} The tables are in Spark's schema {schema}. dbt's log is {dbt.log}".lstrip()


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


def _prepare_schema(session: Any, schema: str, staged: StagedBook, force: bool) -> None:
    catalogue = session.catalog
    is_theirs = catalogue.databaseExists(schema) and not catalogue.databaseExists(f"{schema}_assumptions")
    if is_theirs and not force and session.sql(f"show tables in {schema}").count():
        raise BadInput(
            f"Spark's schema {schema} has tables that Ratehouse did not write. "
            "Name another with --schema, or add --force."
        )
    for suffix in ("", "_assumptions", "_internal"):
        session.sql(f"create database if not exists {schema}{suffix}")
    session.sql(f"drop table if exists {schema}.build_info")
    for suffix, name, columns, rows in facts.seeds(staged):
        # A view of literals needs no job to write it, and none to read it.
        values = ", ".join(f"({', '.join(map(_spark_text, row))})" for row in rows or [[None] * len(columns)])
        names = ", ".join(f"`{column}`" for column in columns)
        session.sql(
            f"create or replace view {schema}_{suffix}.{name} as select * "
            f"from values {values} as seed ({names}) where {bool(rows)}"
        )


def _spark_text(text: str | None) -> str:
    return "cast(null as string)" if text is None else f"cast(X'{text.encode().hex()}' as string)"


@contextmanager
def _uploaded(session: Any, folder: Path, names: list[str]) -> Iterator[dict[str, Any]]:
    """Staged files, copied beside Spark's warehouse, where every executor can read them."""
    path_of = session._jvm.org.apache.hadoop.fs.Path
    shared = path_of(session.conf.get("spark.sql.warehouse.dir"), f"ratehouse-staging-{uuid.uuid4().hex}")
    files = shared.getFileSystem(session._jsc.hadoopConfiguration())
    try:
        for name in names:
            files.copyFromLocalFile(
                path_of((folder / f"numbered_{name}.parquet").as_uri()), path_of(shared, f"{name}.parquet")
            )
        yield {name: {"path": f"{shared.toString()}/{name}.parquet"} for name in names}
    finally:
        files.delete(shared, True)


def _copy_to_duckdb(session: Any, dbt: Dbt, path: Path) -> None:
    """Through the tables' own Parquet files, so that no row passes through the driver's memory."""
    path_of, local = session._jvm.org.apache.hadoop.fs.Path, path.parent / "tables"
    with duckdb.connect(str(path), config=dict(STORAGE)) as connection:
        for name, node in dbt.runnable().items():
            if node.resource_type == "model" and node.schema == dbt.profile["schema"]:
                table = session.table(f"{node.schema}.{name}")
                (local / name).mkdir(parents=True)
                for number, file in enumerate(map(path_of, table.inputFiles())):
                    copy = path_of(f"file:{local / name / f'{number}.parquet'}")
                    file.getFileSystem(session._jsc.hadoopConfiguration()).copyToLocalFile(False, file, copy, True)
                columns = ", ".join(f"{identifier(column)} {kind}" for column, kind in table.dtypes)
                connection.execute(
                    f"create table {name} ({columns}); comment on table {name} is {literal(node.description)}"
                )
                for file in sorted((local / name).iterdir()):
                    connection.execute(
                        f"insert into {name} from read_parquet({file_literal(file)}, hive_partitioning = false)"
                    )
