"""A finished tariff against later records."""

import json
import lzma
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.special import xlogy
from scipy.stats import chi2

import ratehouse
from ratehouse_udfs.notes import said
from tests import review_books
from tests.books import ROOT, Warehouse, shared
from tests.comparison import assert_same_tables
from tests.made_up_books import WHOLE_YEARS, known

pytestmark = pytest.mark.slow


def test_a_planted_shift_is_found_and_no_other_level(monitored):
    found = monitored.rows("select target, factor, level, change from monitoring_alerts where cut <> 'overall'")
    assert found == [("frequency", "zone", "city", pytest.approx(0.3, abs=0.12))]
    assert "where zone is city" in monitored.summary


def test_late_reports_and_inflation_are_no_news(monitored):
    """A third of the claims of these nine months is still to be reported, and costs are 10% up."""
    query = "select {} from monitoring_levels where coverage = 'all' and level in ('town', 'country')"
    count, cost, developed = monitored.row(
        query.format(
            "sum(claim_count) / sum(expected_count), sum(capped_cost) / sum(expected_cost), "
            "sum(claim_count) / sum(ultimate_count)"
        )
    )
    assert (count, cost) == pytest.approx((1, 1), abs=0.08)
    assert developed == pytest.approx(1 - 90 / 274 * (1 - np.exp(-274 / 90)), abs=0.02)


def test_new_levels_and_coverages_are_counted_and_every_cut_adds_up(monitored):
    policies, claims = review_books.later_records()
    exposure = policies.vehicle_count * 274 / 366
    sums = monitored.rows(
        "select sum(exposure), sum(claim_count), sum(expected_count), sum(expected_cost) from monitoring_levels "
        "where coverage = 'all' group by cut, factor"
    )
    assert len(sums) == 6 and sums == [pytest.approx(sums[0])] * 6 and sums[0][1] == len(claims)
    assert monitored.row("select sum(exposure), sum(new_level_exposure) from monitoring_totals") == pytest.approx(
        (exposure.sum(), exposure[policies.colour == "pink"].sum())
    )
    assert monitored.column("select distinct level from monitoring_levels where is_new") == ["pink"]
    assert "colour has 1 new level" in monitored.summary and "no rate for theft" in monitored.summary


def test_a_tariff_beside_itself_has_no_double_lift_and_the_true_one_beats_a_flat_premium(monitored):
    assert monitored.value("select count(*) from monitoring_lift where basis = 'second_tariff'") == 1
    lift = monitored.frame("from monitoring_lift where basis = 'premium' order by decile")
    assert len(lift) == 10 and lift.other_index.tolist() == pytest.approx([1] * 10)
    assert (lift.actual_index - lift.expected_index).abs().sum() < (lift.actual_index - 1).abs().sum() / 2


def test_the_scores_are_those_of_the_quotes(ruled, monitor):
    """On other risks, with curves, places, groups, pairs, a control and unknown levels."""
    motor = ratehouse.simulate("private", contracts=4000, seed=9)
    risks = motor.policies.drop_duplicates("contract_id")[motor.factors].reset_index(drop=True)
    risks["exposure"] = np.linspace(0.2, 1, len(risks))
    risks["claim_count"] = np.random.default_rng(2).poisson(0.2 * risks.exposure * (1 + (risks.driver_age < 30)))
    risks.loc[::40, "fuel"] = "steam"
    totals, drift = monitor(ruled.path, risks, None, "totals", "drift")

    rate = ratehouse.open(ruled.path).quote(risks[motor.factors], unknown_levels="average").prior_frequency
    actual, expected = risks.claim_count, rate * risks.exposure
    average = ruled.value("select frequency from book_summary") * risks.exposure
    ours, flat = ((xlogy(actual, actual / each) - actual + each).sum() for each in (expected, average))
    ranked = risks.groupby(np.log(rate).round(6))[["exposure", "claim_count"]].sum()
    curve = np.vstack([[0, 0], ranked.cumsum() / ranked.sum()])
    gini = 1 - (np.diff(curve[:, 0]) * (curve[1:, 1] + curve[:-1, 1])).sum()
    assert totals.loc[0, ["expected_count", "deviance_explained", "gini"]].tolist() == pytest.approx(
        [expected.sum(), 1 - ours / flat, gini], rel=1e-6
    )
    shares = pd.DataFrame(
        {
            "now": risks.groupby("usage").exposure.sum(),
            "then": ruled.mapping("select value, exposure from factor_levels where factor = 'usage'"),
        }
    ).transform(lambda each: each / each.sum())
    assert drift.set_index("factor").stability_index["usage"] == pytest.approx(
        ((shares.now - shares.then) * np.log(shares.now / shares.then)).sum()
    )


def test_the_summary_gives_the_tables_own_score_beside_the_one_with_experience(monitored):
    scores = monitored.row(
        "select deviance_explained, prior_deviance_explained from monitoring_totals where coverage = 'all'"
    )
    assert scores[0] > scores[1] + 0.01 and "rate tables alone" in " ".join(monitored.summary.split())
    assert all(f"{each:.1%}" in monitored.summary for each in scores)


def test_a_winter_quarter_is_expected_to_have_a_winters_claims(built, monitor):
    book = known("winter")
    flags = ["--policies", book["policies"], "--claims", book["claims"], "--set", WHOLE_YEARS, "--only", "tariff"]
    settings = {"valuation_date": "2024-03-31", "monitor_from": 2024}
    tariff = built("winter", lambda folder: flags).path
    totals, found = monitor(tariff, book["policies"], book["claims"], "totals", "alerts", **settings)
    claims = pd.read_csv(book["claims"]).query("occurrence_date >= '2024'")
    assert totals.claim_count.tolist() == [len(claims)] and found.empty
    assert totals.loc[0, ["count_ratio", "cost_ratio"]].tolist() == pytest.approx([1, 1], abs=0.03)


def test_a_warehouse_of_format_1_is_monitored_at_its_own_quotes(tmp_path, monitor, run):
    tariff = tmp_path / "book.duckdb"
    tariff.write_bytes(lzma.decompress((ROOT / "tests/compatibility/format_1/book.duckdb.xz").read_bytes()))
    zones = ["north", "south"] * 20
    later = pd.DataFrame({"zone": zones, "coverage": "damage", "year": 2025, "claim_count": 1, "claim_amount": 100.0})
    totals = monitor(tariff, later, None, "totals")[0].iloc[0]
    quotes = [json.loads(run("quote", tariff, f"zone={zone}", "--coverage=damage", "--json"))[0] for zone in zones[:2]]
    assert totals.expected_count == pytest.approx(20 * sum(each["prior_frequency"] for each in quotes))
    assert totals.expected_cost + totals.expected_excess_cost == pytest.approx(
        20 * sum(each["pure_premium"] / each["coefficient"] for each in quotes)
    )
    # These counts vary less than Poisson's, so the interval is Garwood's exact one.
    assert [totals.count_ratio_lower, totals.count_ratio_upper] == pytest.approx(
        chi2.ppf([0.025, 0.975], [80, 82]) / 2 / totals.expected_count, rel=1e-3
    )


def test_monitoring_never_replaces_a_book_or_changes_the_tariff(in_force, monitored, run, tmp_path):
    policies = ["--policies", in_force.path.with_suffix("") / "policies.parquet"]
    other = shutil.copy(in_force.path, tmp_path)
    for words, arguments in {
        "is the tariff itself": [in_force.path, *policies, "-o", in_force.path, "--force"],
        "holds a book": [in_force.path, *policies, "-o", other],
        "belongs to the tariff": [in_force.path, *policies, "--set", "factors=zone", "-o", tmp_path / "m.duckdb"],
        "has no tariff to monitor": [monitored.path, *policies, "-o", tmp_path / "m.duckdb"],
    }.items():
        assert words in run("monitor", *arguments, status=2)
    run("export", monitored.path, "-o", tmp_path / "monitoring.xlsx")
    assert len(pd.read_excel(tmp_path / "monitoring.xlsx", "Totals", engine="openpyxl")) == 2


@pytest.mark.release
def test_nothing_is_listed_nine_times_in_ten_and_a_shift_of_30_percent_is_found(built, monitor):
    """Forty independent books, fitted as the coverages of one, and each monitored alone."""
    seeds = range(100, 140)
    books = [review_books.fleets(seed, [2021, 2022, 2023], "2023-12-31", 4000, 1, f"book {seed}") for seed in seeds]
    joined = [pd.concat(each, ignore_index=True) for each in zip(*books, strict=True)]
    tariff = built("forty", lambda folder: review_books.fitted_on(folder, *joined))

    def alerts(seed, shift):
        later = review_books.fleets(seed, [2024], "2024-12-31", 4000, shift, f"book {seed}")
        return monitor(tariff.path, *later, "alerts")[0]

    quiet = sum(alerts(seed, 1).empty for seed in seeds)
    found = sum("city" in set(alerts(seed, 1.3).level) for seed in seeds[:20])
    print(f"quiet: {quiet} of 40; found: {found} of 20")
    assert quiet >= 36 and found >= 16


@pytest.mark.release
def test_the_panel_shows_the_fall_of_2007():
    panel = pd.read_parquet(shared("data/panel/policies.parquet"))
    tariff = ratehouse.build(panel[panel.year < 2007], factors="usage,vehicle_power", only="tariff", progress=False)
    result = tariff.monitor(panel[panel.year == 2007], progress=False)
    totals = result.table("monitoring_totals").iloc[0]
    assert totals.claim_count == panel[panel.year == 2007].claim_count.sum() and totals.count_ratio_upper < 0.95
    assert totals.deviance_explained > totals.prior_deviance_explained > 0.15
    assert result.sql("select change < 0 as fell from monitoring_alerts where cut = 'overall'").fell.tolist() == [True]


@pytest.mark.release
def test_plain_dbt_monitors_an_attached_tariff(in_force, monitored, tmp_path):
    project = tmp_path / "project"
    for name in ("macros", "models", "seeds", "tests/dbt"):
        shutil.copytree(ROOT / name, project / name)
    shutil.copy(ROOT / "dbt_project.yml", project)
    shutil.copytree(in_force.path.with_suffix("") / "assumptions", project / "seeds", dirs_exist_ok=True)
    attached = [{"path": str(in_force.path), "alias": "book", "read_only": True}]
    profile = {"type": "duckdb", "path": "later.duckdb", "attach": attached}
    profile["plugins"] = [{"module": "ratehouse_udfs.engines.duckdb_plugin"}]
    (project / "profiles.yml").write_text(json.dumps({"ratehouse": {"target": "a", "outputs": {"a": profile}}}))
    inputs = {name: str(monitored.path.with_suffix("") / f"{name}.parquet") for name in ("policies", "claims")}
    variables = inputs | {"factors": "zone,colour,age", "monitored_tariff": "book.main", "second_tariff": "book.main"}
    command = ["build", "--select", "+tag:monitoring", "resource_type:seed", "tag:summary"]
    command += ["--indirect-selection", "cautious", "--vars", json.dumps(variables)]
    dbt = Path(sys.executable).with_name("dbt")
    done = subprocess.run([dbt, *command], cwd=project, env=os.environ, capture_output=True, text=True)
    assert done.returncode == 0 and "WARNING" not in done.stdout, done.stdout[-3000:]
    names = [name for name in monitored.tables if name.startswith("monitoring_")]
    assert_same_tables(Warehouse(project / "later.duckdb"), monitored, names)


def test_a_number_far_outside_the_fitted_range_gets_a_warning(in_force, monitor):
    policies, claims = review_books.fleets(1, [2024], "2024-12-31", 300)
    policies.loc[:1, "age"] = [400, 75]
    (notes,) = monitor(in_force.path, policies, claims, "notes")
    messages = " ".join(said(each).message for each in notes.note)
    assert "age has 1 number far outside the fitted range of 20 to 69, such as 400" in messages
