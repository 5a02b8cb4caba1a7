"""The Python interface, as a notebook uses it."""

import asyncio
import json
import logging
import os
import signal
import subprocess
import sys
from datetime import date

import chainladder
import duckdb
import nbclient
import nbformat
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from threadpoolctl import threadpool_info

import ratehouse
from tests.books import CASES, ROOT, Warehouse
from tests.comparison import assert_same_tables

SETTINGS = {"valuation_date": pd.Timestamp("2024-06-30"), "max_rejected_share": 1}


def state_of_process():
    root = logging.getLogger()
    handlers = [signal.getsignal(each) for each in (signal.SIGINT, signal.SIGTERM)]
    threads = {each["filepath"]: each["num_threads"] for each in threadpool_info()}
    return [os.getcwd(), dict(os.environ), root.level, list(root.handlers), handlers, list(sys.meta_path)], threads


@pytest.mark.slow
def test_two_builds_from_frames_leave_the_process_as_it_was(case_book, tmp_path, monkeypatch):
    monkeypatch.setenv("DBT_TARGET", "theirs")
    before, threads = state_of_process()
    policies = pd.read_csv(CASES / "book/policies.csv", parse_dates=["start_date", "end_date"], index_col="contract_id")
    given = {path.stem: pl.read_csv(path) for path in (CASES / "book/assumptions").iterdir()}
    claims, path = duckdb.read_csv(str(CASES / "book/claims.csv")), tmp_path / "book.duckdb"

    async def in_an_event_loop():
        return ratehouse.build(
            policies.convert_dtypes(),
            claims,
            factors=["zone"],
            assumptions=given,
            settings=SETTINGS,
            output=path,
            only="tariff",
        )

    first = asyncio.run(in_an_event_loop())
    assert_same_tables(Warehouse(path), case_book, ["contract_years", "tariff_contracts", "rate_tables", "model_fits"])
    assert first.table("bonus_malus_levels").empty and "bonus_malus was not asked for" in str(first.summary())
    assert "Relativities" in first.report(tmp_path / "report.html").read_text()

    with duckdb.connect(str(path), read_only=True) as theirs:
        second = ratehouse.build(triangles=chainladder.load_sample("raa"), output=path, only=["reserves"])
        assert theirs.execute("select count(*) from contract_years").fetchall() == [(5,)]
        # Mack's figure for the RAA triangle.
        reserve = second.sql("select reserve from reserve_totals where method = $method", {"method": "chain_ladder"})
        assert reserve.reserve.item() == pytest.approx(52135, abs=0.5)
    assert "52,135" in second._repr_html_() and second.table("tariff_cells").empty
    second.report(tmp_path / "reserves.html")
    with pytest.raises(ratehouse.BadInput, match="without its tariff"):
        second.export(tmp_path / "tariff.xlsx")
    assert second.to_chainladder().values == pytest.approx(chainladder.load_sample("raa").values, nan_ok=True)
    after, later_threads = state_of_process()
    assert after == before and threads.items() <= later_threads.items()


@pytest.mark.slow
def test_the_example_notebook_runs_and_shows_its_progress_figures_and_summary(tmp_path):
    notebook = nbformat.read(ROOT / "examples/private_motor.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, timeout=600, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    pages = "".join(output.get("data", {}).get("text/html", "") for output in outputs)
    assert "<progress" in pages and "<h4>Tariff for" in pages and "total_premium" in pages
    assert sum("application/vnd.plotly.v1+json" in output.get("data", {}) for output in outputs) >= 3
    assert [output for output in outputs if output.get("name") == "stderr"] == []


def test_the_types_of_pandas_mean_what_a_user_expects(modelled):
    policies = pd.DataFrame(
        {
            "start_date": pd.PeriodIndex(["2023-01", "2023-02"], freq="M"),
            "end_date": pd.PeriodIndex(["2023Q1", None], freq="Q"),
            "vehicle_count": pd.array([2, None], "Int64"),
            "premium": [np.nan, 10.5],
            "zone": pd.Categorical(["a", None]),
            "doors": [3, np.nan],
            "age": pd.cut([25, 45], [18, 30, 60]),
            "mixed": [1, "x"],
        },
        index=pd.Index([7.0, 8.0], name="Contract ID"),
    )
    new_year = pd.Timestamp("2023-01-01 00:30", tz="Europe/Paris")
    claims = pd.DataFrame({"contract_id": [7], "occurrence_date": [new_year], "amount": [5]})
    models = modelled(policies=policies, claims=claims, factors="zone,doors,age,mixed")
    assert models.rows(
        "checked_policies", "contract_id, start_date, end_date, vehicles, premium, columns('level_')", "order by all"
    ) == [
        ("7", date(2023, 1, 1), date(2023, 3, 31), 2, None, "a", "3", "(18, 30]", "1"),
        ("8", date(2023, 2, 1), None, 1, 10.5, "unknown", "unknown", "(30, 60]", "x"),
    ]
    assert models.rows("claim_costs", "occurrence_date, fate") == [(date(2023, 1, 1), "used")]


@pytest.mark.parametrize(
    "frame",
    [
        pl.DataFrame({"year": [2023], "zone": pl.Series(["a"], dtype=pl.Categorical), "premium": [float("nan")]}),
        pl.LazyFrame({"year": [2023], "zone": pl.Series(["a"], dtype=pl.Enum(["a", "b"])), "premium": [None]}),
        pa.table({"year": [2023], "zone": pa.array(["a"]).dictionary_encode()}),
        pd.DataFrame({"zone": ["a"]}, index=pd.PeriodIndex(["2023"], freq="Y", name="year")),
        {"year": 2023, "zone": "a"},
    ],
    ids=range(5),
)
def test_every_kind_of_table_gives_the_same_row(modelled, frame):
    assert modelled(policies=frame, factors="zone").rows("checked_policies", "year, level_1, premium, reason") == [
        (2023, "a", None, None)
    ]


def test_a_grid_comes_back_as_a_grid_and_goes_in_again(extracts, modelled):
    book = ratehouse.open(extracts.path)
    grid = book.triangle("lags_from_0")
    assert list(map(str, grid.index)) == ["2019", "2020", "2021", "2022"] and list(grid.columns) == [12, 24, 36, 48]
    assert grid.loc["2020"].tolist() == pytest.approx([120, 200, 240, np.nan], nan_ok=True)
    assert book.triangle("lags_from_0", incremental=True).loc["2019", 24] == 80
    assert book.triangle("lags_from_0", completed=True)[48].sum() == pytest.approx(760 + 208.4696, abs=1e-4)
    theirs = chainladder.Chainladder().fit(book.to_chainladder("lags_from_0"))
    assert theirs.ibnr_.sum() == pytest.approx(208.4696, abs=1e-4)
    found = modelled(triangles=grid).rows("reserve_totals", "reserve", "where method = 'chain_ladder'")
    assert found == [(pytest.approx(208.4696, abs=1e-4),)]
    assert len(book.plot_development("lags_from_0").data) == 8


@pytest.mark.parametrize("sample", ["quarterly", "usaa"])
def test_triangles_of_chainladder_python_keep_their_names_ages_and_reserves(modelled, sample):
    theirs = chainladder.load_sample(sample)
    ours = dict(modelled(triangles=theirs).rows("reserve_totals", "triangle, reserve", "where method = 'chain_ladder'"))
    expected = {f"all/{name}": chainladder.Chainladder().fit(theirs[name]).ibnr_.sum() for name in ("paid", "incurred")}
    assert ours == pytest.approx(expected)


def test_quotes_keep_the_order_and_the_index_of_their_prospects(demo, run):
    book = ratehouse.open(demo.path)
    cells = book.sql("from tariff_cells where coverage = ? order by cell_id limit 12", ["glass"])
    prospects = cells[["zone", "activity", "vehicle_class"]].set_axis(list("lkjihgfedcba"))
    quotes = book.quote(prospects, coverage="glass")
    assert quotes.index.equals(prospects.index)
    assert quotes.prior_frequency.tolist() == pytest.approx(cells.frequency.tolist())
    contract = book.table("tariff_contracts").contract_id[0]
    printed = json.loads(run("quote", demo.path, "--contract", contract, "--json"))
    assert book.quote(contract=contract).total_premium.tolist() == [each["total_premium"] for each in printed]
    flagged = book.quote(prospects.iloc[0].to_dict() | {"zone": "moon"}, coverage="glass", unknown_levels="average")
    assert flagged.unknown_levels.tolist() == ["zone=moon"]


def test_a_comparison_and_an_export(case_book, tmp_path):
    book, older = ratehouse.open(case_book.path), tmp_path / "older.duckdb"
    older.write_bytes(case_book.path.read_bytes())
    with duckdb.connect(str(older)) as connection:
        connection.execute("""
            update tariff_contracts
            set commercial_premium = commercial_premium / 1.25,
                prior_commercial_premium = prior_commercial_premium / 1.25
        """)
    impact = book.compare(older)
    assert impact.change.tolist() == pytest.approx([0.25] * len(impact)) and impact.attrs["compared"] == 3
    assert len(book.compare(ratehouse.open(older), by_contract=True)) == 3
    book.export(tmp_path / "tables", tables=["reserves", "contracts"], format="csv")
    assert sorted(path.name for path in (tmp_path / "tables").glob("*.csv")) == ["contracts.csv", "reserves.csv"]


@pytest.mark.slow
def test_a_curve_is_drawn_from_its_rate_table(private):
    book = ratehouse.open(private.path)
    table = book.sql("from rate_tables where target = 'frequency' and term = 'driver_age' order by position")
    (curve,) = (trace for trace in book.plot_term("driver_age").data if trace.name == "tariff")
    # A row of several steps has a point for each.
    assert dict(zip(curve.text, curve.y, strict=True)) == pytest.approx(
        dict(zip(table.level, table.relativity, strict=True)), rel=1e-4
    )
    assert book.plot_term("postcode").data[0].mode == "markers"


def test_users_text_is_text_in_the_summary():
    summary = ratehouse.Summary([], [], {"Warnings": ["<img src=x>"]}, "")
    assert "&lt;img src=x&gt;" in summary._repr_html_()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda book: ratehouse.build(), "Give policies, claims or triangles"),
        (lambda book: ratehouse.build(policies=3), "is not a table"),
        (lambda book: ratehouse.build({"year": 2020}, factors=["zone"]), "the policies frame: no column zone"),
        (lambda book: ratehouse.build({"year": 2020}, assumptions={"loading": {"tax": 1}}), 'Did you mean "loadings"'),
        (lambda book: ratehouse.build({"year": 2020}, settings={"tarif_year": 1}), 'Did you mean "tariff_year"'),
        (lambda book: ratehouse.build({"year": 2020}, only="reserve"), 'Did you mean "reserves"'),
        (
            lambda book: ratehouse.build({"year": 2020}, assumptions={"loadings": {"tax": 18}}),
            "the loadings frame, row 1, tax",
        ),
        (lambda book: ratehouse.open("nowhere.duckdb"), "no such file"),
        (lambda book: book.table("reserve"), 'Did you mean "reserves"'),
        (lambda book: book.sql("delete from reserves"), "read-only"),
        (lambda book: book.quote({"zone": "moon"}), 'the prospects frame, row 1, zone: "moon" is not a known level'),
        (lambda book: book.plot_term("zone"), "Name a coverage"),
    ],
    ids=range(12),
)
def test_bad_input_raises_the_documented_exception(case_book, call, message):
    with pytest.raises(ratehouse.BadInput, match=message):
        call(ratehouse.open(case_book.path))


def test_the_command_line_starts_without_pandas():
    program = "import sys; from ratehouse import cli; cli.parser(); assert not {'pandas', 'dbt'} & set(sys.modules)"
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0
