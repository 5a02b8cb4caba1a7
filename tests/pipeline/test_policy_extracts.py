"""Transactions, reversals, expiry dates and restated rows. Expected values are worked by hand, or day by day."""

import csv
from collections import Counter
from datetime import date

import pytest

from tests import extract_books as books
from tests.books import CASES
from tests.made_up_books import notes, worded

AT_END_OF_2023 = "valuation_date=2023-12-31"
TRANSACTIONS = "contract_id,vehicle_id,transaction_type,booking_date,start_date,end_date,written_premium,zone\n"
SITUATIONS = "contract_id,start_date,end_date,premium,zone\n"


def days_and_premium(models):
    rows = models.rows("contract_years", "contract_id, year, exposure * 365, earned_premium")
    return {(contract, year): (round(days, 6), round(premium or 0, 6)) for contract, year, days, premium in rows}


def warnings(models):
    return {each.code: each.message for each in worded(models, "extract_warnings")}


def assert_reconciled(models):
    assert models.rows("reconciliation", "bool_and(abs(received - used - excluded - rejected) < 1e-6)") == [(True,)]


@pytest.mark.parametrize("name", ["transactions", "reversals", "expiry_dates", "restated"])
def test_the_case_files_give_their_contract_years(modelled, name):
    settings = [AT_END_OF_2023] + ["overlapping_rows=replace"] * (name == "restated")
    models = modelled(*settings, policies=CASES / f"extracts/{name}.csv")
    with (CASES / "extracts/expected_contract_years.csv").open() as file:
        expected = [row[1:] for row in csv.reader(file) if row[0] == name]
    found = models.rows("contract_years", "contract_id, year, exposure, earned_premium", "order by all")
    assert [(row[0], row[1], round(row[2], 6), round(row[3], 6)) for row in found] == [
        (row[0], int(row[1]), float(row[2]), float(row[3])) for row in expected
    ]
    assert not warnings(models) and models.rows("row_fates", "*") == []


def test_restated_rows_add_up_with_a_warning_and_a_fleets_rows_without_one(modelled):
    restated = modelled(AT_END_OF_2023, policies=CASES / "extracts/restated.csv")
    assert days_and_premium(restated)["B", 2022][0] == 365 + 92
    assert "overlapping_rows=replace" in warnings(restated)["restated_rows"]
    fleet = SITUATIONS + "A,2022-01-01,2022-12-31,1,x\n" * 3 + "A,2022-05-01,2022-12-31,1,x"
    assert not warnings(modelled(policies=fleet))


def test_a_replacing_row_wins_at_an_equal_start_and_leaves_each_row_its_claims(modelled):
    policies = """contract_id,start_date,end_date,premium,zone,claim_count
        A,2022-01-01,2022-12-31,730,town,1
        A,2022-01-01,2022-12-31,365,country,2"""
    models = modelled("overlapping_rows=replace", policies=policies)
    assert models.rows("contract_years", "exposure, earned_premium, claim_count") == [(1, 365, 3)]


def test_transactions_apply_in_the_order_of_booking(modelled):
    rows = """
        back,,new,2021-12-01,2022-01-01,2022-12-31,365,town
        back,,endorsement,2022-11-01,2022-07-01,2022-12-31,0,hills
        back,,endorsement,2022-09-01,2022-10-01,2022-12-31,0,coast
        late,,new,2021-12-01,2022-01-01,2022-12-31,365,town
        late,,cancellation,2022-06-20,2022-07-01,2022-12-31,-184,
        late,,endorsement,2022-08-01,2022-03-01,2022-12-31,0,coast
        again,,new,2021-12-01,2022-01-01,2022-12-31,365,town
        again,,cancellation,2022-03-20,2022-04-01,2022-12-31,-275,
        again,,endorsement,2022-09-20,2022-10-01,2022-12-31,92,coast
        blank,,new,2021-12-01,2022-01-01,2022-12-31,365,town
        blank,,endorsement,2022-09-20,2022-10-01,2022-12-31,92,
        added,V1,new,2021-12-01,2022-01-01,2022-12-31,365,town
        added,V2,endorsement,2022-09-20,2022-10-01,2022-12-31,92,town
        short,,new,2021-12-01,2022-01-01,2022-12-31,365,town
        short,,cancellation,2022-06-20,2022-07-01,2022-12-31,-150,
        rewritten,,new,2021-12-01,2022-01-01,2022-12-31,365,town
        rewritten,,cancellation,2021-12-01,2022-01-01,2022-12-31,-365,
        rewritten,,new,2021-12-01,2022-01-01,2022-12-31,400,coast
        hidden,,new,2021-12-01,2022-01-01,2022-12-31,365,town
        hidden,,cancellation,2024-02-01,2022-01-01,2022-12-31,-365,"""
    models = modelled(AT_END_OF_2023, policies=TRANSACTIONS + rows.strip(), factors="zone")
    found = models.rows(
        "risks", "contract_id, round(exposure * 365), round(earned_premium, 6), level_1, round(annual_premium, 6)"
    )
    assert {row[0]: row[1:] for row in found} == {
        "back": (365, 365, "hills", 365),
        "late": (181, 181, "coast", 365),
        "again": (90 + 92, 182, "coast", 365),
        "blank": (365, 457, "town", 730),
        "added": (365 + 92, 457, "town", 730),
        "short": (181, 215, "town", 365),
        "rewritten": (365, 400, "coast", 400),
        "hidden": (365, 365, "town", 365),
    }
    assert models.rows("row_fates", "row_number, reason") == [(20, "booked after the valuation date")]
    assert not warnings(models)


def test_written_premium_is_earned_or_unearned_and_a_leap_term_keeps_its_annual_premium(modelled):
    rows = """A,,new,2022-06-01,2022-07-01,2023-06-30,365,town
        A,,renewal,2023-06-01,2023-07-01,2024-06-30,732,town
        B,,new,2022-12-01,2023-01-01,2023-12-31,100,port
        B,,cancellation,2022-12-01,2023-12-31,2023-12-31,-1,
        C,,renewal,2023-12-01,2024-01-01,2024-12-31,999,town"""
    exclusions = {"exclusions": "column_name,value,reason\nzone,port,abroad"}
    models = modelled(AT_END_OF_2023, policies=TRANSACTIONS + rows, assumptions=exclusions)
    columns = "year, written_premium, round(earned_premium, 6), round(unearned_premium, 6), round(excluded_premium, 6)"
    assert models.rows("premium_years", columns, "order by year") == [
        (2022, 365, 184, 181, 0),
        (2023, 831, 181 + 368 + 99, 364, 99),
    ]
    assert models.rows("risks", "annual_premium", "where contract_id = 'A' and year = 2023") == [(732,)]
    assert models.rows("reconciliation", "received, used, excluded", "where measure = 'amount'") == [(2195, 1097, 1098)]


def test_a_claim_on_a_cancelled_day_has_no_cover(modelled):
    claims = "contract_id,occurrence_date,amount\nE,2022-04-15,10\nE,2022-05-01,20\nD,2022-03-01,40"
    models = modelled(AT_END_OF_2023, policies=CASES / "extracts/transactions.csv", claims=claims)
    assert models.rows("claim_costs", "net_cost", "where fate = 'used'") == [(20,)]
    assert_reconciled(models)


def test_faulty_transactions_are_rejected_and_idle_ones_are_named(modelled):
    rows = """A,V1,new,2021-12-01,2022-01-01,2022-12-31,365,town
        A,,cancellation,2022-06-20,2022-07-01,2022-12-31,-184,
        B,,lapse,2022-06-20,2022-07-01,2022-12-31,0,
        B,,,2022-06-20,2022-07-01,2022-12-31,0,
        B,,new,,2022-07-01,2022-12-31,0,
        B,,new,2022-06-20,2022-07-01,,10,
        C,,new,2021-12-01,2022-01-01,2022-12-31,365,town
        C,,new,2021-12-01,2022-01-01,2022-12-31,365,town"""
    models = modelled(policies=TRANSACTIONS + rows)
    assert models.rows("row_fates", "row_number, split_part(reason, ':', 1)", "order by all") == [
        (3, "transaction_type"),
        (4, "transaction_type"),
        (5, "booking_date"),
        (6, "end_date"),
    ]
    assert set(warnings(models)) == {"cancels_nothing", "several_terms"}
    assert days_and_premium(models) == {("A", 2022): (365, 181), ("C", 2022): (365, 730)}


def test_a_reversal_cancels_only_what_it_offsets(modelled):
    rows = """rewritten,2022-01-01,2022-12-31,365,town
        rewritten,2022-10-01,2022-12-31,730,coast
        rewritten,2022-10-01,2022-12-31,-365,town
        fleet,2022-01-01,2022-12-31,365,town
        fleet,2022-01-01,2022-12-31,730,town
        fleet,2022-10-01,2022-12-31,-365,town
        whole,2022-01-01,2022-12-31,365,town
        whole,2022-04-01,2022-12-31,730,town
        whole,2022-10-01,2022-12-31,-1095,town
        lowered,2022-01-01,2022-12-31,730,town
        lowered,2022-10-01,2022-12-31,-365,town
        alone,2022-10-01,2022-12-31,-365,town"""
    models = modelled(policies=SITUATIONS + rows)
    found = models.rows("risks", "contract_id, round(exposure * 365), round(earned_premium, 6), annual_premium")
    assert {row[0]: row[1:] for row in found} == {
        "rewritten": (365, 273 + 184, 730),
        "fleet": (365 + 273, 730 + 273, 730),
        "whole": (273 + 183, 273 + 366, 1095),
        "lowered": (365, 638, 365),
        "alone": (0, -92, 0),
    }
    assert set(warnings(models)) == {"reverses_nothing"}


def test_a_reversal_without_dates_takes_back_its_exposure(modelled):
    policies = """contract_id,year,exposure,premium,claim_count
        A,2022,1,400,1
        A,2022,0.25,-400,0
        B,2022,1,400,0
        B,2022,0.5,-100,0"""
    found = modelled(policies=policies).rows(
        "contract_years", "exposure, earned_premium, claim_count", "order by contract_id"
    )
    assert found == [(0.75, 300, 1), (1, 350, 0)]


@pytest.mark.parametrize(
    ("rows", "setting", "days"),
    [
        ("A,2022-01-10,2022-03-05,1,x\nA,2022-03-05,2022-04-01,1,x", "auto", 81),
        ("A,2022-01-10,2022-03-04,1,x\nA,2022-03-05,2022-04-01,1,x", "auto", 82),
        ("A,2022-01-10,2022-06-10,1,x", "auto", 152),
        ("A,2022-01-10,2022-06-10,1,x", "no", 151),
        ("A,2022-01-01,2023-01-01,1,x", "auto", 365),
        ("A,2022-01-01,2023-01-01,1,x", "yes", 366),
        ("\n".join(f"{name},2022-01-01,2022-07-01,1,x" for name in "ABCDE"), "auto", 5 * 181),
    ],
)
def test_the_file_shows_whether_an_end_date_is_covered(modelled, rows, setting, days):
    models = modelled(f"end_date_covered={setting}", policies=SITUATIONS + rows)
    assert models.rows("risk_years", "round(sum(exposure) * 365)") == [(days,)]


def test_a_claim_on_the_last_expiry_date_still_finds_its_contract(modelled):
    claims = "contract_id,occurrence_date,amount\nA,2024-01-01,1\nA,2023-01-01,2\nB,2023-10-01,4\nB,2023-10-02,8"
    models = modelled(policies=CASES / "extracts/expiry_dates.csv", claims=claims)
    found = models.rows("contract_years", "contract_id, year, claim_cost", "where claim_cost > 0 order by all")
    assert found == [("A", 2023, 3), ("B", 2023, 4)]
    assert "end_date_covered=yes" in notes(models, "extract_notes")


@pytest.mark.parametrize(
    ("row", "setting"),
    [
        ("X,2002-03-01,2022-02-28,1,x", "earliest_date=2002-01-01"),
        ("X,2022-03-01,2032-02-28,1,x", "latest_date=2032-12-31"),
    ],
)
def test_a_mistyped_year_adds_no_exposure_unless_a_setting_keeps_it(modelled, row, setting):
    body = "".join(f"C{day},2021-06-{day:02},2022-05-{day:02},1,x\n" for day in range(1, 29))
    models = modelled(policies=SITUATIONS + body + row)
    ((number, reason),) = models.rows("row_fates", "row_number, reason")
    assert number == 29 and setting.split("=")[0] in reason
    assert models.rows("coverage_years", "year", "order by all") == [(2021,), (2022,)]
    assert modelled(setting, policies=SITUATIONS + body + row).rows("row_fates", "*") == []


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_one_book_gives_the_same_tables_in_every_shape(modelled, tmp_path, seed):
    vehicles = books.simulated_vehicles(seed)
    claims = books.simulated_claims(vehicles, seed)
    shapes = [
        ([], books.as_situations(vehicles), *books.as_movements(claims)),
        ([], books.as_transactions(vehicles, seed), books.as_loss_run(claims)),
        (["claim_rows=payments"], books.as_situations(vehicles, end_date_covered=False), books.as_payments(claims)),
    ]
    results = []
    for number, (settings, *tables) in enumerate(shapes):
        named = zip(["policies", "claims", "movements"], tables, strict=False)
        inputs = {name: books.saved(tmp_path / f"{name}{number}.csv", rows) for name, rows in named}
        models = modelled(*settings, factors="zone", **inputs)
        assert models.rows("row_fates", "*", "where fate = 'rejected'") == []
        assert models.rows("book", "valuation_date") == [(date(2023, 12, 31),)]
        assert_reconciled(models)
        tables = [
            models.rows("contract_years", "*", "order by contract_id, year"),
            models.rows("risks", "contract_id, year, risk_id, level_1, last_day", "order by all"),
            models.rows("triangle_cells", "*", "order by all"),
        ]
        results.append([cell for rows in tables for row in rows for cell in row])
    assert results[1] == pytest.approx(results[0]) and results[2] == pytest.approx(results[0])

    truth = Counter((each.contract_id, day.year) for each in vehicles for day in each.cover if day <= books.VALUATION)
    assert {key: days for key, (days, _) in days_and_premium(models).items()} == truth


def test_a_whole_build_takes_transactions_with_a_zone_and_a_loss_run(extracts):
    vehicles = books.simulated_vehicles(0)
    covered = [premium for each in vehicles for day, (_, premium) in each.cover.items() if day <= books.VALUATION]
    assert extracts.row("select sum(exposure) * 365, sum(earned_premium) from contract_years") == pytest.approx(
        (len(covered), sum(covered) / 365)
    )
    assert extracts.value("select sum(earned_premium) from premium_years") == pytest.approx(sum(covered) / 365)
    assert extracts.value("select min(vehicles) from tariff_contracts") > 0
    assert "start_date is dated in Europe/Paris" in extracts.summary


@pytest.mark.slow
def test_factors_without_claims_say_first_that_no_price_was_made(built):
    book = built("no_claims", lambda folder: ["--policies", CASES / "extracts/restated.csv", "--factors", "zone"])
    assert book.summary.startswith("No price was made") and "claim_count" in book.summary.splitlines()[0]
    assert "overlapping_rows=replace" in book.summary
