"""What users wrote, and what they stored, keeps working."""

import json
import lzma
import shutil
from math import log
from pathlib import Path

import duckdb
import pytest

from ratehouse_udfs.engines.duckdb import register
from tests.books import Warehouse, ratehouse
from tests.comparison import assert_same_tables
from tests.compatibility.public_names import RELEASED, interface_names, lost_names
from tests.workbooks import recalculated

FOLDER = Path(__file__).parent


@pytest.fixture(params=["format_1", "format_2"])
def stored(request, tmp_path):
    """A project as `ratehouse init` wrote it, and the warehouse that it built, in each format. Never rewrite them."""
    folder = shutil.copytree(FOLDER / request.param, tmp_path / "project")
    (folder / "book.duckdb").write_bytes(lzma.decompress((folder / "book.duckdb.xz").read_bytes()))
    return folder / "book.duckdb"


def test_no_public_name_goes_away_and_new_ones_are_listed(demo):
    assert lost_names(demo) == []
    unlisted = interface_names(demo) - set(RELEASED.read_text().splitlines())
    assert sorted(unlisted) == [], "run `python -m tests.compatibility.public_names demo.duckdb`"


def test_a_warehouse_of_each_format_opens_in_every_command(stored, case_book, run, tmp_path):
    (quote,) = json.loads(run("quote", stored, "--contract", "A", "--coverage", "liability", "--json"))
    # 7,000 of cost over 184/365 + 182/366 vehicle-years, and a year's inflation of 5%.
    assert quote["pure_premium"] == pytest.approx(7000 / (184 / 365 + 182 / 366) * 1.05)
    assert json.loads(run("compare", stored, case_book.path, "--format", "json"))["compared"] == 3
    for command, target in (("report", "report.html"), ("export", "tariff.xlsx"), ("export", "tables")):
        run(command, stored, "-o", tmp_path / target)
    assert len(list((tmp_path / "tables").glob("*.parquet"))) == len(Warehouse(stored).tables)


def test_a_tariff_file_needs_a_warehouse_with_selected_rates(stored, run, tmp_path):
    assert "Build it again" in run("export", stored, "-o", tmp_path / "tariff.json", status=2)


@pytest.mark.slow
@pytest.mark.parametrize("stored", ["format_1"], indirect=True)
def test_a_project_of_format_1_rebuilds_over_its_warehouse(stored, tmp_path):
    before = Warehouse(shutil.copy(stored, tmp_path / "before.duckdb"))
    ratehouse("build", cwd=stored.parent)
    assert_same_tables(Warehouse(stored), before, ["contract_years", "reconciliation"])


@pytest.mark.parametrize("stored", ["format_1"], indirect=True)
def test_the_workbook_of_format_1_prices_a_cell_with_its_adjustment(stored, run, tmp_path):
    with duckdb.connect(str(stored)) as connection:
        connection.execute("update tariff_cells set frequency_adjustment = 1.25 where zone = 'south'")
    run("export", stored, "-o", tmp_path / "tariff.xlsx")
    (quote,) = json.loads(run("quote", stored, "zone=south", "--coverage", "damage", "--json"))
    sheet = recalculated(tmp_path / "tariff.xlsx", {"B4": "damage", "A8": "south"})
    assert sheet["Total premium"] == pytest.approx(quote["total_premium"])
    assert "Build this one again" in run("quote", stored, "zone=x", "--unknown-levels", "average", status=2)


def test_the_sql_functions_of_format_1_still_fit():
    cells = [{"cell_id": n, "exposure": 100.0, "level_1": zone, "rank_1": None} for n, zone in enumerate("ab")]
    shared = {"year": 2020, "fold": 0}
    risks = [
        {"cell_id": cell, "claim_count": count, "bucket": 0, "risks": size, "reported_exposure": float(size), **shared}
        for cell, count, size in [(0, 0, 90), (0, 1, 10), (1, 0, 70), (1, 1, 30)]
    ]
    sums = [
        {
            "cell_id": cell,
            "claims": 1,
            "total": x,
            "squares": x * x,
            "logs": log(x),
            "squared_logs": log(x) ** 2,
            **shared,
        }
        for cell, x in [(0, 100.0), (0, 300.0), (1, 200.0), (1, 600.0)]
    ]
    options = {key: ["zone"] for key in ("factors", "severity_factors", "tariff_factors")}
    options |= {"interactions": [], "zero_factors": [], "model_search": "quick", "seed": 1, "class_count": 2}
    options |= {"frequency_model": "poisson", "severity_model": "gamma"}
    with duckdb.connect() as connection:
        register(connection)
        for function, rows, ratio in (("frequency_models", risks, 3), ("severity_models", sums, 2)):
            called = f"select unnest(ratehouse_{function}(?, ?, ?), max_depth := 2)"
            query = f"select exp(coefficient) from ({called}) where kind = 'relativity' and level = 'b'"
            assert connection.execute(query, [cells, rows, json.dumps(options)]).fetchall() == [
                (pytest.approx(ratio, 1e-5),)
            ]
        classes = "select unnest(ratehouse_risk_classes(?, ?)).class"
        assert len(set(connection.execute(classes, [cells, json.dumps(options)]).fetchall())) == 2


def test_the_sql_functions_that_give_rows_of_each_kind_still_do():
    """Thyrion's portfolio, whose mean is 2,028 claims over 9,461 policies."""
    counts = [7840, 1317, 239, 42, 14, 4, 4, 1]
    rows = [{"claim_count": n, "risks": size, "exposure": float(size), "bucket": 0} for n, size in enumerate(counts)]
    with duckdb.connect() as connection:
        register(connection)
        called = "select unnest(ratehouse_count_laws(?, '{}'), max_depth := 2)"
        query = f"select distinct kind, case when law = 'poisson' then round(value, 6) end from ({called})"
        assert set(connection.execute(query, [rows]).fetchall()) == {
            ("parameter", round(2028 / 9461, 6)),
            *((kind, None) for kind in ("parameter", "test", "class")),
        }


@pytest.mark.parametrize("stored", ["format_2"], indirect=True)
def test_a_newer_format_is_refused(stored, run):
    with duckdb.connect(str(stored)) as connection:
        connection.execute("update build_info set value = '99' where name = 'format_version'")
    assert "is of format 99" in run("report", stored, "-o", stored.with_suffix(".html"), status=2)
