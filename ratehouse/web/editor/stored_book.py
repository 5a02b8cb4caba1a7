"""All that the editor needs of a warehouse. It is read once, so that the file stays free for a rebuild."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ratehouse import warehouse
from ratehouse.books.rendering import Models
from ratehouse.databases.sql_text import literal
from ratehouse.errors import BadInput
from ratehouse.warehouse import Row
from ratehouse.warehouse.readings import stored_assumption
from ratehouse_udfs.arrays import Array, Floats, Integers, Texts
from ratehouse_udfs.functions.selection import scales_of
from ratehouse_udfs.functions.table_function import Rows
from ratehouse_udfs.functions.table_rows import rates_of
from ratehouse_udfs.selection.scales import Scale
from ratehouse_udfs.tables import Rates

LIMITS = ("max_increase", "max_decrease", "limits_apply_to")
DECISIONS = ("tariff_edits", "rate_targets")
# By level: the cost over what the tariff expects, and half the width of the interval's logarithm.
LEVELS = """
    with observed as (
        select coverage, factor, level, sum(ultimate_capped_cost) / nullif(sum(expected_cost), 0) as cost_ratio
        from actual_vs_expected group by all
    ),
    spreads as (
        select coverage, factor, level, sqrt(sum(power(ln(upper_bound / lower_bound) / 2, 2))) as spread
        from relativities where coalesce(lower_bound, 1) > 0 group by all
    )
    select coverage, factor, level, cost_ratio, spread, latitude, longitude
    from spreads left join observed using (coverage, factor, level)
    left join main_internal.rating_levels using (factor, level)
"""


@dataclass(frozen=True)
class Values:
    """The distinct values of a factor at renewal, and which of them each risk has."""

    levels: Texts
    numbers: Floats
    codes: Integers


@dataclass(frozen=True)
class Coverage:
    name: str
    terms: Row
    """Its row of `tariff_terms`."""
    technical: Rates
    scales: dict[str, Scale]
    directions: dict[str, int]
    in_force: Rates | None
    in_force_target: str | None
    """As in `rates_in_force`."""
    has_cells: bool
    indicated: float | None
    risks: dict[str, Array]
    """The columns that the price is made of, for each group of vehicles that renews."""
    values: dict[str, Values]
    levels: dict[str, dict[str, Row]]
    """By factor and level, what the charts show beside the rates."""
    cells: Rows
    """Those with a premium, each with its `level_1`, `level_2` and so on, and its `actual` and `expected` cost."""


@dataclass(frozen=True)
class StoredBook:
    factors: list[str]
    coverages: list[Coverage]
    target_change: float | None
    decisions: dict[str, Any]
    """The edits, the targets and the limits that it was built with."""
    folder: Path


def read_book(path: Path) -> StoredBook:
    with warehouse.open_warehouse(path) as connection:
        if not (
            warehouse.has_table(connection, "fitted_selection") and warehouse.has_table(connection, "closing_risks")
        ):
            raise BadInput(f"{path}: has no tariff that can be edited. Build it with this release, on DuckDB.")
        factors = list(warehouse.factor_columns(connection))
        names = ("factors", "severity_factors")
        models = Models(connection, {name: warehouse.list_setting(connection, name) for name in names})
        _stage(connection, models, factors)
        priced = "from tariff_terms where base_premium is not null order by coverage"
        coverages = [_coverage(connection, terms, factors) for terms in warehouse.rows(connection, priced)]
        if not coverages:
            raise BadInput(f"{path}: has no premium to edit. It needs claims with costs.")
        settings = {name: warehouse.setting(connection, name) for name in (*LIMITS, "target_change")}
        numbers = {name: None if each is None else float(each) for name, each in settings.items() if name != LIMITS[2]}
        decisions: dict[str, Any] = {name: stored_assumption(connection, name) for name in DECISIONS}
        decisions["limits"] = {name: numbers.get(name, settings[name]) for name in LIMITS}
        folders = warehouse.column(connection, "select value from build_info where kind = 'assumption_folder'")
    folder = next(
        (path.parent / each for each in folders if (path.parent / each).is_dir()), path.parent / "assumptions"
    )
    return StoredBook(factors, coverages, numbers["target_change"], decisions, folder.resolve())


def _stage(connection: warehouse.Connection, models: Models, factors: list[str]) -> None:
    """Temporary tables. The inputs of the edits come from the build's own SQL."""
    inputs = models.macro("selection_inputs")("true")
    for name in ("rates", "levels", "level_values", "rules"):
        connection.execute(f"create temp table edited_{name} as with {inputs} from {name}")
    connection.execute(f"create temp table edited_facts as {LEVELS}")
    connection.execute("""
        create temp table edited_cells as
        select
            columns('^(coverage|level_[0-9]+)$'), cells.ultimate_cost as actual,
            expected_cost / trend as expected
        from main_internal.cells as cells
        inner join (select coverage, cell_id, expected_cost, trend from tariff_cells) using (coverage, cell_id)
    """)
    # A build has the values at renewal only if they can differ from those of the last year.
    if warehouse.column(connection, "select 1 from main_internal.renewal_values limit 1"):
        values = [f"given.value_{number}" for number in range(1, len(factors) + 1)]
        source = """
            main_internal.renewing_risks as risks inner join main_internal.renewal_values as given using (renewal_id)
        """
        columns = "risks.*"
    else:
        values = ["risks.segment" if name == "segment" else f"given.level_{n}" for n, name in enumerate(factors, 1)]
        source = """
            main_internal.closing_risks as risks inner join main_internal.cell_relativities using (coverage, cell_id)
            inner join main_internal.row_profiles as given using (profile_id)
        """
        columns = "risks.*, frequency_relativity, severity_relativity"
    listed = "".join(f", {value} as value_{number}" for number, value in enumerate(values, 1))
    connection.execute(f"""
        create temp table edited_risks as
        select {columns}{listed}, dense_rank() over (order by risks.contract_id) - 1 as contract from {source}
    """)
    lookup, ranges = (f"({models.macro(name)()})" for name in ("tariff_lookup", "tariff_ranges"))
    connection.execute(f"create temp table edited_lookup as {lookup}")
    connection.execute(f"""
        create temp table edited_values as
        select *, {models.macro("without_noise")("try_cast(value as double)")} as number
        from ({models.macro("looked_up")("edited_risks", "edited_lookup", ranges)})
    """)


def _coverage(connection: warehouse.Connection, terms: Row, factors: list[str]) -> Coverage:
    own = f"coverage = {literal(terms['coverage'])}"

    def rows(source: str, condition: str = "true") -> Rows:
        table = connection.execute(f"from {source} where {own} and {condition}").to_arrow_table()
        members = pa.StructArray.from_arrays([each.combine_chunks() for each in table.columns], table.column_names)
        return Rows(members, np.zeros(len(members), dtype=np.int64))

    risks, in_force, values = rows("edited_risks"), rows("rates_in_force", "is_current"), {}
    for number, factor in enumerate(factors, 1):
        texts, codes = risks.coded(f"value_{number}")
        query = "select value, coalesce(level, ''), number from edited_values where factor = ?"
        found = connection.execute(query, [factor]).to_arrow_table()
        found = found.take(pc.index_in(pa.array(texts, pa.string()), found[0].combine_chunks()))
        names, numbers = (found[column].to_numpy(zero_copy_only=False) for column in (1, 2))
        values[factor] = Values(names, numbers, codes)
    levels: dict[str, dict[str, Row]] = {}
    for row in rows("edited_facts").members.to_pylist():
        levels.setdefault(row["factor"], {})[row["level"]] = row
    names = ["vehicles", "surcharge", "frequency_relativity", "severity_relativity", "frequency_coefficient"]
    names += ["severity_coefficient", "has_history", "is_claim_free", "current_premium", "contract"]
    rules = rows("edited_rules", "factor is not null").members.to_pylist()
    return Coverage(
        terms["coverage"],
        terms,
        rates_of(rows("edited_rates")),
        scales_of(rows("edited_levels"), rows("edited_level_values"), {"tariff_factors": factors}),
        {rule["factor"]: 1 if rule["direction"] == "rising" else -1 for rule in rules},
        rates_of(in_force) if len(in_force) else None,
        in_force["target"][0] if len(in_force) else None,
        bool(len(rows("rate_tables", "term = 'cell adjustment'"))),
        next(iter(rows("rate_indications")["weighted_change"].tolist()), None),
        {name: risks[name] for name in names},
        values,
        levels,
        rows("edited_cells"),
    )
