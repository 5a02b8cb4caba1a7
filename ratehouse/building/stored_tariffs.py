"""A finished tariff, as monitoring takes it: its settings, its assumptions, and copies of the tables that it reads."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from ratehouse import warehouse
from ratehouse.books import project, settings
from ratehouse.books.book import Book, StoredTariff
from ratehouse.books.settings import Settings
from ratehouse.databases.sql_text import literal
from ratehouse.errors import BadInput
from ratehouse.intake.assumptions import assumption_sources
from ratehouse.warehouse import formats
from ratehouse.warehouse.readings import earlier_readings, inherited_settings, stored_assumption
from ratehouse.warehouse.tariff_files import is_tariff_file

TARIFF_ASSUMPTIONS: tuple[str, ...] = (
    "inflation_indices",
    "large_loss_thresholds",
    "cost_routing",
    "factor_bands",
    "level_groups",
)
TARIFF_ASSUMPTIONS += ("derived_factors", "factor_rules")
# These say how to read records. They start as the tariff's, and later records may need others.
RECORD_ASSUMPTIONS = ("code_mappings", "exclusions", "vehicle_types")
TABLES = {
    **{
        name: f"from {name}"
        for name in ("actual_vs_expected", "base_rates", "book_summary", "build_info", "factor_levels", "rate_tables")
    },
    "claim_costs": "select coverage, cost_coverage, occurrence_date, report_date, claims, counts_in_frequency, "
    "capped_cost, fate from claim_costs",
    "development_factors": "from development_factors where is_tail",
    "tariff_cells": "from tariff_cells where cell_id in (select position from rate_tables where factor = 'cell_id')",
    "tariff_contracts": "select contract_id, coverage, prior_frequency, frequency, "
    "columns('coefficient|selected_premium') from tariff_contracts",
    "year_development": "from year_development union all by name select null::double as growth_factor where false",
}
# Those that an older tariff lacks.
LATER_TABLES = ("seasonal_pattern", "selected_rates")
# A tariff file has sums in place of claims, and no contract.
FILE_TABLES = {
    "reported_cells": "from main_internal.reported_cells",
    "claim_costs": "select '' as coverage where false",
    "tariff_contracts": "select '' as contract_id, '' as coverage, 1e0 as prior_frequency, 1e0 as frequency, "
    "1e0 as coefficient, 1e0 as selected_coefficient, 1e0 as selected_premium where false",
}


def held_against(later: Book, tariff: Path, second: Path | None, force: bool) -> Book:
    """The later records, with what they take from the tariff."""
    _require_records_alone(later)
    paths = {"monitored_tariff": tariff} | ({"second_tariff": second} if second else {})
    read = {name: _read(path) for name, path in paths.items()}
    if later.output:
        _require_no_tariff(later.output, list(paths.values()), force)
    inherited = read["monitored_tariff"][1]
    factors = [name for _, each in read.values() for name in settings.factor_names(each)]
    return replace(
        later,
        settings=settings.checked(inherited | {"factors": factors, "severity_factors": None} | later.settings),
        parts=("monitoring",),
        tariffs={name: stored for name, (stored, _) in read.items()},
    )


def copy_tariffs(book: Book, folder: Path) -> list[Path]:
    """As Parquet files in today's format, named as the macro `tariff_table` expects."""
    files = []
    for name, tariff in book.tariffs.items():
        with warehouse.open_warehouse(tariff.path) as connection:
            formats.present_as_current(connection)
            later = {name: f"from {name}" for name in LATER_TABLES if warehouse.has_table(connection, name)}
            of_file = FILE_TABLES if is_tariff_file(tariff.path) else {}
            for table, query in (TABLES | later | of_file).items():
                files.append(folder / f"{name}_{table}.parquet")
                connection.execute(f"copy ({query}) to {literal(files[-1])} (format parquet)")
    return files


def _require_records_alone(later: Book) -> None:
    if "policies" not in later.inputs:
        raise BadInput("Name the later policies with --policies.")
    specs = project.schema()["settings"]
    for name in later.settings:
        if specs[name].get("monitoring") not in ("inherited", "own") and not specs[name].get("reading"):
            raise BadInput(f"setting {name}: belongs to the tariff, which monitoring does not change.")
    for name in assumption_sources(later.assumptions) if later.assumptions else ():
        if name not in RECORD_ASSUMPTIONS:
            raise BadInput(
                f"{name}: belongs to the tariff, whose own assumptions monitoring uses. "
                f"It takes only {', '.join(RECORD_ASSUMPTIONS)}."
            )


def _require_no_tariff(output: Path, tariffs: list[Path], force: bool) -> None:
    if output.exists() and any(map(output.samefile, tariffs)):
        raise BadInput(f"{output}: is the tariff itself. Name another file for the result.")
    is_built_book = False
    with suppress(BadInput), warehouse.open_warehouse(output) as connection:
        is_built_book = not warehouse.is_monitoring(connection)
    if is_built_book and not force:
        raise BadInput(f"{output}: holds a book, and not an earlier monitoring result. --force replaces it.")


def _read(path: Path) -> tuple[StoredTariff, Settings]:
    with warehouse.open_warehouse(path) as connection:
        if not warehouse.is_priced(connection):
            raise BadInput(f"{path}: has no tariff to monitor. Build one from policies and claims.")
        given: dict[str, object] = {
            name: (warehouse.list_setting if spec["type"] == "list" else warehouse.setting)(connection, name)
            for name, spec in inherited_settings().items()
        }
        # Records without dates are then taken to be of the tariff year.
        given["tariff_year"] = min(int(warehouse.setting(connection, "tariff_year") or 0) + 1, 2199)
        assumptions = {name: stored_assumption(connection, name) for name in (*TARIFF_ASSUMPTIONS, *RECORD_ASSUMPTIONS)}
        # The other rules are for a fit, and may name coverages that the later records lack.
        assumptions["factor_rules"] = [rule for rule in assumptions["factor_rules"] if rule["is_age"]]
        stored = StoredTariff(path, assumptions, warehouse.curve_factors(connection), earlier_readings(connection))
        return stored, settings.checked(given)
