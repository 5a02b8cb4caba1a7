"""The tariff that is sold. The right prices are products of rows of `selected_rates`, loaded by hand."""

import io
import json

import numpy as np
import pandas as pd
import pytest

import ratehouse
from ratehouse.presentations.exports import quoting_sheet
from tests import revised_books
from tests.made_up_books import worded
from tests.private_books import product_of_rows
from tests.workbooks import calculated, typed_into

EDITS = "action,coverage,term,from_level,to_level,value,reason\n"
RISK = ["age=19", "zone=city", "power_ratio=0.15", "area=01"]
# A claim costs 100, and a vehicle has 1 in the north and 3 in the south. Everyone pays 250 for each coverage.
SMALL = pd.DataFrame(
    [
        {"contract_id": f"{zone}{number}", "coverage": coverage, "zone": zone, "claim_count": claims}
        for zone, claims in (("north", 1), ("south", 3))
        for coverage in ("glass", "theft")
        for number in range(20 if zone == "north" else 10)
    ]
).assign(year=2024, premium=250.0, claim_amount=lambda rows: 100.0 * rows.claim_count)


@pytest.fixture
def small(modelled):
    def start(*settings, **assumptions):
        plain = ["frequency_model=poisson", "credibility_method=none", "folds=2"]
        return modelled(*plain, *settings, factors="zone", policies=SMALL, assumptions=assumptions)

    return start


def prices_of(book, coverage):
    return book.frame(f"from tariff_contracts where coverage = '{coverage}' order by contract_id")


def test_without_edits_or_targets_the_selected_tariff_is_the_technical_one(demo, ruled):
    for book in (demo, ruled):
        assert book.value("select count(*) from tariff_contracts where selected_premium <> pure_premium") == 0
        assert book.value("select max(abs(relativity / technical_relativity - 1)) from selected_rates") == 0
    cells = demo.frame("from tariff_cells where coverage = 'liability'")
    assert product_of_rows(demo, cells, "selected", "liability") == pytest.approx(cells.pure_premium, rel=1e-10)


def test_a_cap_moves_money_between_levels_and_none_in_total(small):
    """The south's 3 becomes 2, so the base goes from 100 to 5,000 / 40."""
    models = small(tariff_edits=EDITS + "cap,glass,zone,,,2,too steep")
    found = models.rows("selected_rates", "level, relativity, technical_relativity, reason", "where coverage = 'glass'")
    assert {level: own for level, *own in found} == {
        None: pytest.approx([125, 100, None]),
        "north": pytest.approx([1, 1, None]),
        "south": pytest.approx([2, 3, "too steep"]),
    }
    subsidies = models.rows("edit_subsidies", "level, subsidy, accuracy_lost", "where coverage = 'glass'")
    lost = {"north": 20 * (100 * np.log(100 / 125) + 25), "south": 10 * (300 * np.log(300 / 250) - 50)}
    flat = 2000 * np.log(100 / (500 / 3)) + 3000 * np.log(300 / (500 / 3))
    assert {level: own for level, *own in subsidies if level in ("north", "south", "all")} == {
        "north": pytest.approx([-500, lost["north"] / flat]),
        "south": pytest.approx([500, lost["south"] / flat]),
        "all": pytest.approx([0, sum(lost.values()) / flat], abs=1e-6),
    }


def test_each_coverage_takes_its_own_level_and_target_change_moves_the_others(small):
    """The indication is (5,000 / 7,500 - 1) at a credibility of the root of 50 / 1,082."""
    models = small("target_change=0.1", rate_targets="coverage,basis\nglass,indicated")
    indicated = -np.sqrt(50 / 1082) / 3
    assert models.rows("tariff_summary", "rate_change, renewal_change", "order by coverage") == [
        pytest.approx((indicated, indicated)),
        pytest.approx((-1 / 3, 0.2 - indicated)),
    ]


@pytest.mark.parametrize(
    ("assumptions", "gate", "message"),
    [
        ({"tariff_edits": "cap,,zone,,,2,a\nset,,zone,east,,2,b"}, "selection_gate", 'row 2, from_level: "east"'),
        ({"tariff_edits": "drop,,colour,,,,a"}, "selection_gate", "The terms are zone, experience."),
        ({"tariff_edits": "drop,fire,zone,,,,a"}, "selection_gate", "Those are glass, theft."),
        ({"tariff_edits": "limit_change,,,,,0.1,a"}, "selection_gate", "needs the tariff in force"),
        ({"tariff_edits": "drop,glass,zone,,,,a", "rate_targets": "basis\nhold"}, "selection_gate", "is held"),
        ({"tariff_edits": "cap,,zone,,,,a"}, "assumption_checks", "row 1, value: is empty"),
        ({"tariff_edits": "cap,,zone,,,2,"}, "assumption_checks", "row 1, reason: is empty"),
        ({"tariff_edits": "cap,,experience,,,0.5,a"}, "assumption_checks", "a cap of 1 or more"),
        ({"tariff_edits": "set,,base,,,100,a"}, "assumption_checks", "the base rate is solved"),
        ({"rate_targets": "coverage,basis\nglass,change"}, "assumption_checks", "needs a value"),
        ({"rate_targets": "coverage,basis,change\nglass,change,0.3"}, "renewal_level", "the nearest change is +10.0%"),
    ],
)
def test_what_cannot_be_done_stops_the_build_and_says_why(small, assumptions, gate, message):
    given = {name: EDITS * (name == "tariff_edits") + text for name, text in assumptions.items()}
    (problem,) = worded(small("max_increase=0.1", **given), gate, "problem")
    assert message in problem.message


def test_an_edit_that_breaks_a_direction_stops_the_build(modelled):
    policies = SMALL.assign(power=np.where(SMALL.zone == "south", 3, SMALL.index % 2 + 1))
    rules = {"factor_rules": "factor,direction\npower,rising", "tariff_edits": EDITS + "set,glass,power,3,,0.5,a"}
    (problem,) = worded(modelled(factors="power", policies=policies, assumptions=rules), "selection_gate", "problem")
    assert "tariff_edits, row 1, action: after it, the price is no longer rising along power" in problem.message


def test_a_held_coverage_without_a_tariff_in_force_renews_as_today_and_is_not_quoted(small):
    models = small(rate_targets="coverage,basis\nglass,hold")
    assert set(models.rows("tariff_contracts", "renewal_premium, total_premium", "where coverage = 'glass'")) == {
        (250, None)
    }
    for name in ("contract_moments", "credibility_classes", "tariff_summary"):
        models.ref(name)
    models.run_hook("store_quote_macro", "tariff_summary")
    query = "select total_premium from main_internal.quote(?)"
    request = {"levels": {"zone": "south"}}
    assert models.connection.execute(query, [json.dumps(request | {"coverage": "theft"})]).fetchone() == pytest.approx(
        (300,)
    )
    with pytest.raises(Exception, match="held at today's premiums, and there is no tariff in force"):
        models.connection.execute(query, [json.dumps(request)]).fetchall()


@pytest.mark.parametrize("coverage", ["damage", "theft"])
def test_a_contract_pays_the_product_of_its_rows_and_its_capped_coefficient(revised, coverage):
    prices = prices_of(revised, coverage)
    risks = revised_books.renewing().set_index("contract_id").loc[prices.contract_id]
    assert prices.coefficient.max() > 1.3
    selected = product_of_rows(revised, risks, "selected", coverage) * prices.coefficient.clip(upper=1.3)
    assert prices.selected_premium.to_numpy() == pytest.approx(selected, rel=1e-10)
    commercial = ((selected * 1.05 + 10) / 0.8 * np.where(risks.first_age < 20, 1.25, 1)).clip(30)
    assert prices.total_premium.to_numpy() == pytest.approx(commercial * 1.09 + 4, rel=1e-10)
    level = revised.value("select rate_level from tariff_terms where coverage = ?", coverage)
    assert prices.selected_premium.sum() / level == pytest.approx(prices.pure_premium.sum(), rel=1e-10)


def test_the_edits_are_in_the_rates_with_their_reasons(revised):
    query = "select level, relativity from selected_rates where coverage = 'damage' and term = 'zone'"
    assert revised.mapping(query) == pytest.approx({"city": 1.32, "rural": 0.81, "town": 1})
    assert revised.value("select max(relativity) from selected_rates where term = 'age'") == 1.5
    fast = "from selected_rates where term = 'power_ratio' and reason = 'fast cars, by {{ judgement }}'"
    assert revised.value(f"select min(lower_bound) {fast}") == 0.1234


def test_targets_are_met_with_every_bill_within_its_limits(revised):
    prices = revised.frame("from tariff_contracts")
    totals = prices.groupby("coverage")[["current_premium", "renewal_premium"]].sum()
    assert (totals.renewal_premium / totals.current_premium).tolist() == pytest.approx([1.03, 1, 0.95], abs=1e-8)
    held = prices.coverage == "glass"
    assert prices.renewal_premium[held].equals(prices.current_premium[held])
    asked = prices.assign(asked=prices.commercial_premium.where(~held, prices.current_premium)).groupby("contract_id")
    today, bills = asked.current_premium.sum(), revised.frame("from renewal_bills order by 1")
    assert bills.renewal_premium.tolist() == pytest.approx(asked.asked.sum().clip(0.9 * today, 1.15 * today).tolist())
    assert set(bills.renewal_limit.dropna()) == {"max_increase", "max_decrease"}
    assert (prices.renewal_premium / prices.current_premium).max() > 1.16


def test_a_renewal_within_its_limits_pays_what_a_quote_asks(revised):
    free = revised.frame("from tariff_contracts where renewal_limit is null and coverage = 'theft' order by 1 limit 3")
    book = ratehouse.open(revised.path)
    quoted = [book.quote(contract=each, coverage="theft").commercial_premium[0] for each in free.contract_id]
    assert quoted == pytest.approx(free.renewal_premium.tolist(), rel=1e-10)


def test_a_quote_of_several_coverages_has_their_total_and_a_held_one_follows_the_tariff_in_force(revised, run):
    quotes = json.loads(run("quote", revised.path, *RISK, "--coverage", "glass,theft", "--json"))
    assert [quote["coverage"] for quote in quotes] == ["glass", "theft"]
    assert quotes[0]["commercial_premium"] == pytest.approx(60 * 1.2)
    assert quotes[0]["bill_premium"] == pytest.approx(sum(quote["total_premium"] for quote in quotes))
    frame = pd.DataFrame([dict(each.split("=") for each in RISK)] * 2)
    both = ratehouse.open(revised.path).quote(frame, coverage=["glass", "theft"])
    assert both.bill_premium.tolist() == pytest.approx([quotes[0]["bill_premium"]] * 4)


@pytest.mark.parametrize(
    ("name", "asked"),
    [
        ("revised", [*RISK, "--vehicles", "3", "--coverage", "damage", "--history", "2024:3:6"]),
        ("revised", ["age=40", "zone=moon", "power_ratio=0.1", "area=75", "--unknown-levels", "average"]),
        ("demo", ["--contract", "C000005"]),
    ],
)
def test_the_lines_of_an_explanation_multiply_and_add_up_to_the_quote(name, asked, run, request):
    path = request.getfixturevalue(name).path
    lines = pd.read_csv(io.StringIO(run("quote", path, *asked, "--explain", "--format", "csv")))
    quotes = pd.read_csv(io.StringIO(run("quote", path, *asked, "--format", "csv"))).set_index("coverage")
    multiplied = lines[lines.kind != "loading"].groupby(["coverage", "vehicle_group"]).multiplier.prod()
    assert multiplied.groupby("coverage").sum().tolist() == pytest.approx(quotes.selected_premium.tolist(), rel=1e-10)
    assert lines.groupby("coverage").amount.sum().tolist() == pytest.approx(quotes.total_premium.tolist(), rel=1e-10)
    totals = [line for line in run("quote", path, *asked, "--explain").splitlines() if line.startswith("Total")]
    assert totals == [f"Total premium: {total:,.2f}" for total in quotes.total_premium]


def test_an_explanation_names_each_edit_in_python_and_in_sql(revised):
    book, levels = ratehouse.open(revised.path), dict(each.split("=") for each in RISK)
    lines = book.explain(levels, coverage="damage")
    reasons = ["a first step", "keep young drivers", "fast cars, by {{ judgement }}", "students"]
    assert lines[lines.kind == "edit"].reason.tolist() == reasons
    in_sql = book.sql("from explain_quote(?)", [json.dumps({"coverage": "damage", "levels": levels})])
    pd.testing.assert_frame_equal(in_sql.drop(columns="contract_id"), lines.drop(columns="contract_id"))


def test_monitoring_derives_the_factors_and_sets_the_cost_against_the_selected_rates(revised, monitor):
    risks = revised_books.contracts()[:300].assign(contract_id=lambda rows: "new " + rows.contract_id)
    later = risks.assign(coverage="damage", year=2025, claim_count=1, claim_amount=100.0)
    (totals,) = monitor(revised.path, later, None, "totals")
    risks = revised_books.derived(risks, pd.Series(pd.Timestamp("2025-01-01"), index=risks.index))
    frequency, selected = (product_of_rows(revised, risks, each, "damage") for each in ("frequency", "selected"))
    assert (totals.expected_count[0], totals.selected_cost[0]) == pytest.approx((frequency.sum(), selected.sum()))


@pytest.mark.slow
def test_the_workbook_derives_the_factors_and_prices_at_the_selected_rates(revised, run, tmp_path, monkeypatch):
    risks = revised_books.contracts()[:60]
    risks.loc[:1, ["power", "weight"]] = [[1234, 10000], [1233, 10000]]
    risks.loc[2:3, ["zone", "born", "second_born"]] = [["city", pd.Timestamp(1995, 3, day), pd.NaT] for day in (1, 2)]
    monkeypatch.setattr(quoting_sheet, "GROUPS", len(risks))
    run("export", revised.path, "-o", path := tmp_path / "tariff.xlsx")
    columns = {"zone": "B", "born": "K", "second_born": "M", "power": "N", "weight": "O", "postcode": "P"}
    cells = {
        f"{column}{8 + row}": value
        for name, column in columns.items()
        for row, value in enumerate(risks[name])
        if pd.notna(value)
    }
    day = pd.Timestamp("2025-03-01")
    typed_into(path, cells | {f"E{8 + row}": 1 for row in risks.index} | {"B4": "damage", "E4": day})
    header, *rows = calculated(path)["Quote"].iter_rows(7, 7 + len(risks), values_only=True)
    assert [header[ord(column) - ord("A")] for column in columns.values()] == list(columns)
    risks = revised_books.derived(risks, pd.Series(day, index=risks.index))
    loaded = (product_of_rows(revised, risks, "selected", "damage") * 1.05 + 10) / 0.8
    right = (loaded * np.where(risks.first_age < 20, 1.25, 1)).clip(30)
    assert [row[8] for row in rows] == pytest.approx(right, rel=1e-9)


@pytest.mark.slow
@pytest.mark.release
def test_one_command_takes_motor_from_its_premiums_to_bills_within_their_limits(built):
    motor = built("revised_motor", revised_books.motor)
    indicated = motor.value("select weighted_change from rate_indications where coverage = 'TPL'")
    targets = {"Damage": -0.1, "Fire": 0, "TPL": indicated, "Theft": -0.1, "Windscreen": 0.02}
    changes = "select coverage, sum(renewal_premium) / sum(current_premium) - 1 from tariff_contracts group by all"
    assert motor.mapping(changes) == pytest.approx(targets, abs=1e-8)
    assert motor.row("select min(renewal_change), max(renewal_change) from renewal_bills") == pytest.approx((-0.2, 0.1))
    assert motor.value("select max(selected_coefficient) from tariff_contracts") == 1.5
    assert motor.value("select max(unexplained_share) from rates_in_force") < 0.25
