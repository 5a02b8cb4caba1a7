"""One table written as every kind of source, and read back as `check --show` prints it."""

import csv
import gzip
import sqlite3
import tempfile
from datetime import date
from pathlib import Path

import deltalake
import duckdb
import openpyxl
import pandas
import polars
import pyarrow as pa
import pyarrow.parquet as pq
import pyreadstat
import rdata
import xlwt

from ratehouse.books.book import Book, as_source
from ratehouse.books.settings import checked
from ratehouse.commands.check import understood
from ratehouse.intake.staging import stage_book, staging_connection


def read(source, name="policies", **settings):
    """The rows as understood, each a mapping of text with its `intake_error`."""
    with tempfile.TemporaryDirectory() as folder, staging_connection(Path(folder)) as connection:
        book = stage_book(connection, Book({name: as_source(source)}, settings=checked(settings)), Path(folder))
        header, *rows = understood(connection, name, book)
        staged = book.inputs[name]
        error = "intake_error" if "intake_error" in staged.types else "null"
        errors = connection.execute(f"select {error} from {staged.relation}").fetchall()
    return [
        {key: str(cell) for key, cell in zip([*header, "intake_error"], row + more, strict=True) if cell is not None}
        for row, more in zip(rows, errors, strict=True)
    ]


def column(source, key, name="policies", **settings):
    return [row.get(key) for row in read(source, name, **settings)]


def _rows(table):
    return [list(row.values()) for row in table.to_pylist()]


def _text(table, path, opener=open, encoding="utf-8", spell=lambda cell: cell, **dialect):
    with opener(path, "wt", encoding=encoding, newline="") as file:
        csv.writer(file, **dialect).writerows([table.column_names, *([*map(spell, row)] for row in _rows(table))])
    return path


def _in_german(cell):
    if isinstance(cell, float):
        return f"{cell:,.2f}".translate(str.maketrans(",.", ".,"))
    return f"{cell:%d.%m.%Y}" if isinstance(cell, date) else str(cell).upper() if isinstance(cell, bool) else cell


def _xlsx(table, path):
    book = openpyxl.Workbook()
    for row in [table.column_names, *_rows(table)]:
        book.active.append(row)
        for cell in book.active[book.active.max_row]:
            cell.data_type = "s" if isinstance(cell.value, str) else cell.data_type
    book.save(path)
    return path


def _xls(table, path):
    book = xlwt.Workbook()
    sheet, dated = book.add_sheet("Sheet"), xlwt.easyxf(num_format_str="yyyy-mm-dd")
    for number, row in enumerate([table.column_names, *_rows(table)]):
        for position, cell in enumerate(row):
            sheet.write(number, position, cell, *[dated] * isinstance(cell, date))
    book.save(path)
    return path


def _parquet(table, path):
    pq.write_table(table, path)
    return path


def _sqlite(table, path):
    with sqlite3.connect(path) as database:
        database.execute(f"create table policies ({', '.join(table.column_names)})")
        rows = [[str(cell) if isinstance(cell, date | bool) else cell for cell in row] for row in _rows(table)]
        database.executemany(f"insert into policies values ({', '.join('?' * table.num_columns)})", rows)
    database.close()
    return f"sqlite:///{path}"


def _with_words(table):
    """SAS, Stata and SPSS have no type for true and false."""
    truths = [field.name for field in table.schema if field.type == pa.bool_()]
    return polars.from_arrow(table).with_columns(polars.col(truths).cast(str))


def _statistical(write, **options):
    return lambda table, path: write(_with_words(table), path, **options) or path


def _r(table, path):
    """Python's writer has no dates. The files that R itself wrote, in cases/sources, have them."""
    frame = pandas.DataFrame({name: _r_column(table[name]) for name in table.column_names})
    rdata.write_rda(path, {"policies": frame, "version": 3.0})
    return path


def _r_column(cells):
    if cells.type in (pa.string(), pa.date32()):
        return pandas.Categorical(cells.cast(pa.string()).to_pylist())
    return pandas.array(cells.to_pylist(), "boolean") if cells.type == pa.bool_() else cells.to_numpy().astype(float)


def _delta(table, path):
    deltalake.write_deltalake(path, table.take([0] * 3))
    deltalake.write_deltalake(path, table, mode="overwrite")
    return path


def _halves(table, path):
    path.mkdir()
    _parquet(table[:1], path / "part-1")
    _text(table[1:], path / "part-2")
    return path / "part-*"


# Each takes a table and a path without a suffix, since a file's name decides nothing.
WRITERS = {
    "csv": _text,
    "gzip": lambda table, path: _text(table, path, gzip.open, quoting=csv.QUOTE_ALL),
    "utf16_tabs": lambda table, path: _text(table, path, encoding="utf-16", delimiter="\t"),
    "german": lambda table, path: _text(table, path, encoding="utf-8-sig", spell=_in_german, delimiter=";"),
    "xlsx": _xlsx,
    "xls": _xls,
    "parquet": _parquet,
    "parquet_of_text": lambda table, path: _parquet(
        table.cast(pa.schema((each, pa.string()) for each in table.column_names)), path
    ),
    "pattern": _halves,
    "sqlite": _sqlite,
    "sas_transport": _statistical(pyreadstat.write_xport, file_format_version=8),
    "stata": _statistical(pyreadstat.write_dta),
    "spss": _statistical(pyreadstat.write_sav),
    "r": _r,
    "delta": _delta,
    "arrow": lambda table, path: table,
    "pandas": lambda table, path: table.to_pandas(),
    "pandas_of_objects": lambda table, path: table.to_pandas().astype(object),
    "polars": lambda table, path: polars.from_arrow(table),
    "duckdb": lambda table, path: duckdb.connect().from_arrow(table),
    "records": lambda table, path: table.to_pylist(),
}
