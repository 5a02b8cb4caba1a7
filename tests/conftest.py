import os
from contextlib import ExitStack
from pathlib import Path

import pytest
from filelock import FileLock
from hypothesis import settings

from ratehouse.books.book import Book, as_source, checked_book
from ratehouse.books.settings import checked, pairs
from ratehouse.building.findings import models_of
from ratehouse.building.stored_tariffs import copy_tariffs, held_against
from ratehouse.cli import main
from ratehouse.intake.staging import stage_book, staging_connection
from tests import awkward_books, extract_books, made_up_books, private_books, review_books, revised_books
from tests.books import CASE_BOOK, Warehouse, fleet_book, ratehouse, shared, write
from tests.postgres_server import postgres_server

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=25, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def run_folder(tmp_path_factory):
    """Shared by the workers of one run. CI names one folder for all its runs, which then share their builds too."""
    if named := os.environ.get("RATEHOUSE_TEST_BUILDS"):
        return Path(named)
    base = tmp_path_factory.getbasetemp()
    return base.parent if "PYTEST_XDIST_WORKER" in os.environ else base


@pytest.fixture(scope="session", autouse=True)
def private_cache(run_folder):
    os.environ["XDG_CACHE_HOME"] = str(run_folder / "cache")


@pytest.fixture(scope="session")
def built(run_folder, private_cache):
    """Builds a named book once. `arguments` takes a folder to write inputs in."""

    def build(name, arguments, command="build"):
        path = run_folder / "books" / f"{name}.duckdb"
        path.parent.mkdir(exist_ok=True)
        with FileLock(path.with_suffix(".lock")):
            if not path.with_suffix(".txt").exists():
                done = ratehouse(command, *arguments(path.with_suffix("")), "-o", path)
                path.with_suffix(".txt").write_text(done.stdout)
        return Warehouse(path)

    return build


@pytest.fixture
def run(capsys):
    """Runs a command that needs no dbt in this process, and returns what it printed."""

    def call(*arguments, status=0):
        returned = main([str(each) for each in arguments])
        printed = capsys.readouterr()
        assert returned == status, printed.out + printed.err
        return printed.err if status else printed.out

    return call


@pytest.fixture
def modelled(tmp_path_factory):
    """A book's models, each run when it is first read, as in `check`. Tables are text, files or frames."""
    with ExitStack() as stack:

        def start(*settings, factors=None, assumptions=None, **inputs):
            folder = tmp_path_factory.mktemp("modelled")
            write(folder, **{name: text for name, text in inputs.items() if isinstance(text, str)})
            book = Book(
                {
                    name: as_source(folder / f"{name}.csv" if isinstance(each, str) else each)
                    for name, each in inputs.items()
                },
                assumptions=assumptions and write(folder / "assumptions", **assumptions),
                settings=checked(pairs(list(settings), "--set") | {"factors": factors, "bootstrap_draws": 0}),
            )
            with staging_connection(folder) as connection:
                staged = stage_book(connection, book, folder)
            return stack.enter_context(models_of(book, staged, folder))

        yield start


@pytest.fixture
def monitor(tmp_path_factory):
    """The monitoring tables that are named, as frames, without starting dbt."""

    def tables(tariff, policies, claims, *names, **settings):
        folder = tmp_path_factory.mktemp("monitor")
        later = checked_book({"policies": policies, "claims": claims}, {}, None, settings)
        book = held_against(later, tariff, None, False)
        copy_tariffs(book, folder)
        with staging_connection(folder) as connection:
            staged = stage_book(connection, book, folder)
        with models_of(book, staged, folder) as models:
            models.variables["monitored_tariff"] = {"files": f"{folder}/monitored_tariff_"}
            return [models.connection.sql(f"from {models.ref(f'monitoring_{name}')}").df() for name in names]

    return tables


@pytest.fixture(scope="session")
def extracts(built):
    return built("extracts", extract_books.raw_extracts)


@pytest.fixture(scope="session")
def demo(built):
    return built("demo", lambda folder: [], "demo")


@pytest.fixture(scope="session")
def case_book(built):
    return built("case_book", lambda folder: CASE_BOOK)


@pytest.fixture(scope="session")
def zones(built):
    return built("zones", lambda folder: made_up_books.ZONES_BOOK)


@pytest.fixture(scope="session")
def fleet(built):
    return built("fleet", lambda folder: fleet_book())


@pytest.fixture(scope="session")
def odd_names(built):
    return built("odd_names", awkward_books.odd_names)


@pytest.fixture(scope="session")
def tuned(built):
    return built("tuned", awkward_books.tuned)


@pytest.fixture(scope="session")
def private(built):
    return built("private", private_books.private)


@pytest.fixture(scope="session")
def ruled(built):
    return built("ruled", private_books.ruled)


@pytest.fixture(scope="session")
def published(built):
    return built("published", awkward_books.published)


@pytest.fixture(scope="session")
def reviewed(built):
    return built("reviewed", review_books.reviewed)


@pytest.fixture(scope="session")
def revised(built):
    return built("revised", revised_books.revised)


@pytest.fixture(scope="session")
def in_force(built):
    return built("in_force", review_books.in_force)


@pytest.fixture(scope="session")
def monitored(built, in_force):
    return built("monitored", lambda folder: review_books.monitored(folder, in_force.path), "monitor")


@pytest.fixture(scope="session")
def panel(built):
    return built(
        "panel",
        lambda folder: [
            "--policies",
            shared("data/panel/policies.parquet"),
            "--factors",
            "usage,vehicle_power",
            "--set",
            "scale_paths=none",
        ],
    )


@pytest.fixture(scope="session")
def postgres():
    with postgres_server() as url:
        yield url
