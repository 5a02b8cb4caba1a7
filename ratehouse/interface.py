"""The Python interface. Heavy libraries are imported where they are used, since every command loads this module."""

from __future__ import annotations

import os
import shutil
import tempfile
import warnings
import weakref
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Self

import duckdb

from ratehouse import warehouse
from ratehouse.books import settings as known_settings
from ratehouse.books.book import Book, Source, as_source, checked_book
from ratehouse.databases.sql_text import identifier
from ratehouse.errors import BadInput
from ratehouse.presentations.summary import Summary, summary
from ratehouse.warehouse.tariff_files import is_tariff_file

if TYPE_CHECKING:
    from pandas import DataFrame
    from plotly.graph_objects import Figure

    from ratehouse.books.simulation import SimulatedBook
    from ratehouse.web.running import Running

PathLike = str | os.PathLike[str]


class Warehouse:
    """A finished build. Each call reads the file afresh, so nothing stays open and a rebuild is never blocked."""

    def __init__(self, path: PathLike) -> None:
        with warehouse.open_warehouse(Path(path).expanduser()):
            self.path = Path(path).expanduser().absolute()

    def __repr__(self) -> str:
        return f"ratehouse.open({str(self.path)!r})"

    def _repr_html_(self) -> str | None:
        return None if is_tariff_file(self.path) else self.summary()._repr_html_()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        pass

    def summary(self) -> Summary:
        """The main figures, and all that was rejected, assumed or skipped."""
        with warehouse.open_warehouse(self.path) as connection:
            return summary(partial(warehouse.rows, connection))

    def tables(self) -> DataFrame:
        """Every published table, with its rows and what it holds."""
        with warehouse.open_warehouse(self.path) as connection:
            return connection.execute(warehouse.list_of_tables(connection)).df()

    def table(self, name: str) -> DataFrame:
        """One published table."""
        with warehouse.open_warehouse(self.path) as connection:
            warehouse.require_tables(connection, [name], self.path)
            return connection.execute(f"from {identifier(name)}").df()

    def sql(self, query: str, parameters: Sequence[object] | Mapping[str, object] | None = None) -> DataFrame:
        """A read-only query. A list fills each `?`, and a mapping each `$name`."""
        with warehouse.open_warehouse(self.path) as connection:
            try:
                return connection.execute(query, parameters).df()
            except duckdb.Error as error:
                raise BadInput(str(error)) from None

    def quote(
        self,
        prospects: Source = None,
        *,
        contract: str | None = None,
        coverage: str | Iterable[str] | None = None,
        unknown_levels: Literal["refuse", "average"] = "refuse",
        settings: Mapping[str, object] | None = None,
    ) -> DataFrame:
        """Prices a table of prospects, a mapping of one's levels, or a contract of the book.

        There is a row for each contract and coverage, in the order of the prospects and with their index.
        """
        import pandas

        from ratehouse.warehouse import quoting

        with self._quoted(prospects, contract, coverage, unknown_levels, settings) as connection:
            quotes = connection.execute("from quotes" if prospects is None else quoting.WITH_ROWS).df()
        quotes = quotes[quoting.SUMMARY + [name for name in quotes if name not in quoting.SUMMARY]]
        rows = None if prospects is None else quotes.pop("first_row")
        if isinstance(prospects, pandas.DataFrame):
            index = prospects.index[rows]
            return quotes.set_axis(index.set_names([None if name in quotes else name for name in index.names]))
        return quotes

    def explain(
        self,
        prospects: Source = None,
        *,
        contract: str | None = None,
        coverage: str | Iterable[str] | None = None,
        unknown_levels: Literal["refuse", "average"] = "refuse",
        settings: Mapping[str, object] | None = None,
    ) -> DataFrame:
        """What `quote` gives, line by line: each term, each edit, experience and each loading."""
        with self._quoted(prospects, contract, coverage, unknown_levels, settings, explains=True) as connection:
            return connection.execute("from explanation").df()

    @contextmanager
    def _quoted(
        self,
        prospects: Source,
        contract: str | None,
        coverage: str | Iterable[str] | None,
        unknown_levels: str,
        settings: Mapping[str, object] | None,
        explains: bool = False,
    ) -> Iterator[warehouse.Connection]:
        from ratehouse.warehouse import quoting

        given, contract = known_settings.checked(settings or {}), None if contract is None else str(contract)
        asked = (as_source(prospects), contract, coverage, unknown_levels, given)
        with quoting.quotes(self.path, *asked, explains=explains) as found:
            if warning := found.warning:
                # Past `contextlib` and the public method, to the user's own line.
                warnings.warn(warning, stacklevel=4)
            yield found.connection

    def compare(self, older: Warehouse | PathLike, *, cap: float = 0.15, by_contract: bool = False) -> DataFrame:
        """What this tariff changes against an older one: overall and by level, or for each contract.

        `attrs` counts the contracts that were compared, and those that only one of the two prices.
        """
        from ratehouse.warehouse import comparison

        with comparison.compared(_path_of(older), self.path, cap) as connection:
            changes = connection.sql("select * exclude (basis) from changes order by contract_id, coverage")
            frame = changes.df() if by_contract else connection.execute(comparison.IMPACT, [cap]).df()
            frame.attrs.update(warehouse.rows(connection, comparison.COUNTS)[0])
            return frame

    def monitor(
        self,
        policies: Source,
        claims: Source = None,
        movements: Source = None,
        *,
        against: Warehouse | PathLike | None = None,
        assumptions: PathLike | Mapping[str, Source] | None = None,
        settings: Mapping[str, object] | None = None,
        rename: Mapping[str, str] | None = None,
        output: PathLike | None = None,
        engine: Literal["duckdb", "spark"] = "duckdb",
        schema: str = "ratehouse_monitoring",
        force: bool = False,
        progress: bool = True,
    ) -> Warehouse:
        """Holds this tariff against later records, without refitting, as `ratehouse monitor` does.

        The result has the `monitoring_*` tables, and a report of its own. `against` is a second tariff.
        """
        from ratehouse.building.stored_tariffs import held_against

        inputs = {"policies": policies, "claims": claims, "movements": movements}
        later = checked_book(inputs, rename or {}, assumptions, settings or {}, output)
        second = None if against is None else _path_of(against)
        return _built(held_against(later, self.path, second, force), engine, schema, force, progress)

    def triangle(self, name: str | None = None, *, incremental: bool = False, completed: bool = False) -> DataFrame:
        """Origins down and ages across. `completed` adds Chain Ladder's forecast. A lone triangle needs no name."""
        from ratehouse.warehouse.triangles import chosen_triangle, grid

        with warehouse.open_warehouse(self.path) as connection:
            return grid(connection, chosen_triangle(connection, name), incremental, completed)

    def to_chainladder(self, name: str | None = None) -> Any:
        """A `Triangle` of chainladder-python. To go the other way, give one to `build` as its triangles."""
        from ratehouse.warehouse.triangles import as_chainladder, chosen_triangle

        with warehouse.open_warehouse(self.path) as connection:
            return as_chainladder(connection, chosen_triangle(connection, name))

    def plot_term(
        self, term: str, *, target: Literal["frequency", "severity"] = "frequency", coverage: str | None = None
    ) -> Figure:
        """A factor's curve, levels or map, or the heat map of a pair such as `age:fuel`."""
        from ratehouse.presentations.figures import term_figure

        with warehouse.open_warehouse(self.path) as connection:
            return term_figure(connection, term, target, coverage)

    def plot_development(self, name: str | None = None) -> Figure:
        """Each origin of a triangle by age, with Chain Ladder's forecast."""
        from ratehouse.presentations.figures import development_figure
        from ratehouse.warehouse.triangles import chosen_triangle

        with warehouse.open_warehouse(self.path) as connection:
            return development_figure(connection, chosen_triangle(connection, name))

    def edit(self, assumptions: PathLike | None = None, *, port: int = 0, open_browser: bool = True) -> Running:
        """Starts the editor on this machine, as `ratehouse edit` does, and returns at once.

        The result has the page's `url`, and `stop()`. Saving writes to the folder `assumptions`, which by default is
        the one that the book was built from.
        """
        from ratehouse.web import editor

        return editor.start(self.path, Path(assumptions).expanduser() if assumptions else None, port, open_browser)

    def report(self, output: PathLike = "report.html") -> Path:
        """Writes one HTML file for a pricing committee, and returns its path."""
        from ratehouse.presentations.report.page import page
        from ratehouse.system.scratch import replacing

        target = Path(output).expanduser()
        if target.suffix.lower() not in (".html", ".htm"):
            raise BadInput(f"{target}: name a .html file.")
        with warehouse.open_warehouse(self.path) as connection, replacing(target) as unfinished:
            unfinished.write_text(page(connection, self.path.name), encoding="utf-8")
        return target

    def export(
        self,
        target: PathLike,
        *,
        tables: str | Iterable[str] | None = None,
        format: Literal["parquet", "csv", "dbt"] = "parquet",
        schema: str | None = None,
        force: bool = False,
        committee: bool = False,
        dialect: str | None = None,
    ) -> str:
        """Writes a quoting workbook (.xlsx), or the tables to a folder or a database's URL. Returns what it wrote.

        With `committee`, the workbook has the decision and the rate pages, and names no contract. A .json file
        is the tariff alone. A .sql file is a script in `dialect`, and the format `dbt` is the same as a dbt project.
        """
        from ratehouse.presentations.exports import export

        names = [name.strip() for name in (tables.split(",") if isinstance(tables, str) else tables or [])]
        return export(self.path, str(as_source(target)), names, format, schema, force, committee, dialect)

    def serve(
        self, *others: Warehouse | PathLike, port: int = 0, host: str = "127.0.0.1", key: str | None = None
    ) -> Running:
        """Starts the quoting service, as `ratehouse serve` does, and returns at once with its `url` and `stop()`."""
        from ratehouse.web import service

        return service.start([self.path, *map(_path_of, others)], port, host, key)


def _path_of(given: Warehouse | PathLike) -> Path:
    return given.path if isinstance(given, Warehouse) else Path(given).expanduser()


def open(path: PathLike) -> Warehouse:
    """Opens a warehouse of any format that has been released, or a tariff file."""
    return Warehouse(path)


def build(
    policies: Source = None,
    claims: Source = None,
    movements: Source = None,
    triangles: Source = None,
    *,
    factors: str | Iterable[str] | None = None,
    assumptions: PathLike | Mapping[str, Source] | None = None,
    settings: Mapping[str, object] | None = None,
    rename: Mapping[str, str] | None = None,
    output: PathLike | None = None,
    only: str | Iterable[str] | None = None,
    start_from: Warehouse | PathLike | None = None,
    engine: Literal["duckdb", "spark"] = "duckdb",
    schema: str = "ratehouse",
    force: bool = False,
    progress: bool = True,
) -> Warehouse:
    """Builds a warehouse, as `ratehouse build` does.

    An input or an assumption is a pandas or Polars frame, an Arrow table, a DuckDB relation, a path or a database's
    URL. Without `output`, the warehouse is a temporary file that lasts as long as the result. `start_from` is a
    warehouse, `"current_tariff"` or `"premiums"`.

    Raises `BadInput` if an input, an assumption or a setting is at fault, and `BuildFailure` for any other cause.
    """
    from ratehouse.building.starts import started_from
    from ratehouse.intake.frames import coded_columns

    inputs = {"policies": policies, "claims": claims, "movements": movements, "triangles": triangles}
    given = dict(settings or {}) | ({} if factors is None else {"factors": factors})
    book = checked_book(inputs, rename or {}, assumptions, given, output, only)
    if not book.inputs:
        raise BadInput("Give policies, claims or triangles. ratehouse.simulate() makes a book to try.")
    book = started_from(book, start_from.path if isinstance(start_from, Warehouse) else start_from)
    coded = {book.renames.get(name, name) for name in coded_columns(policies)}
    if codes := [name for name in known_settings.factor_names(book.settings) if name in coded]:
        book.settings["unbanded_factors"] = list(dict.fromkeys(book.settings.get("unbanded_factors", []) + codes))
    return _built(book, engine, schema, force, progress)


def _built(book: Book, engine: str, schema: str, force: bool, progress: bool) -> Warehouse:
    from ratehouse.building import build_book

    if book.output:
        build_book(book, engine, schema, force, progress)
        return Warehouse(book.output)

    folder = Path(tempfile.mkdtemp(prefix="ratehouse-"))
    try:
        build_book(replace(book, output=folder / "book.duckdb"), engine, schema, force, progress)
    except BaseException:
        shutil.rmtree(folder, ignore_errors=True)
        raise
    built = Warehouse(folder / "book.duckdb")
    weakref.finalize(built, shutil.rmtree, folder, ignore_errors=True)
    return built


def simulate(
    book: Literal["fleet", "private", "ordinary"] = "fleet",
    *,
    contracts: int = 3000,
    seed: int = 1,
    circumstances: str | Iterable[str] | None = None,
) -> SimulatedBook:
    """A simulated book as frames, with its factors, its assumptions and the true parameters behind it."""
    from ratehouse.books.simulation import as_frames

    return as_frames(book, contracts, seed, circumstances)
