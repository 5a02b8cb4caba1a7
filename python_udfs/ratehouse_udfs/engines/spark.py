"""The SQL functions, on a Spark session."""

import tempfile
import zipfile
from collections.abc import Callable, Mapping
from pathlib import Path

import pyarrow as pa
from pyspark.sql import SparkSession
from pyspark.sql.functions import arrow_udf

from ratehouse_udfs.functions import FUNCTIONS
from ratehouse_udfs.notes import function as notes

PACKAGE = Path(__file__).parents[1]


def register(session: SparkSession) -> None:
    """Ships this package to the executors, and registers its functions. dbt-spark then picks up the session."""
    archive = Path(tempfile.mkdtemp(dir=session.sparkContext._temp_dir)) / "ratehouse_udfs.zip"
    with zipfile.ZipFile(archive, "w") as zipped:
        for source in sorted(PACKAGE.rglob("*.py")):
            zipped.write(source, source.relative_to(PACKAGE.parent))
    session.sparkContext.addPyFile(str(archive))
    for position, function in enumerate(FUNCTIONS):
        udf = arrow_udf(_by_position(position), _rows_type(function.columns))
        # As non-deterministic, a call is never copied into a filter and evaluated twice.
        session.udf.register(function.name, udf.asNondeterministic())
    words = ", ".join(f"{name}: {kind}" for name, kind in notes.COLUMNS.items())
    session.udf.register(notes.NAME, arrow_udf(notes.in_words, f"struct<{words}>"))


def _rows_type(columns: Mapping[str, str | Mapping[str, str]]) -> str:
    fields = (f"`{name}`: {kind if isinstance(kind, str) else _rows_type(kind)}" for name, kind in columns.items())
    return f"array<struct<{', '.join(fields)}>>"


def _by_position(position: int) -> Callable[..., pa.Array]:
    def call(*arguments: pa.Array) -> pa.Array:
        # Imported on the executor, from the archive, rather than pickled.
        from ratehouse_udfs.functions import FUNCTIONS

        return FUNCTIONS[position](*arguments)

    return call
