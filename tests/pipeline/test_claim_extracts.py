"""Loss runs, lists of payments and mistyped dates. Expected values are worked by hand."""

import csv
from datetime import date

import pytest

from tests.books import CASES, write

LOSS_RUN = "claim_id,occurrence_date,report_date,snapshot_date,paid,amount\n"
MISTYPED = (CASES / "extracts/mistyped_date.csv").read_text()


def cells(models, measure):
    found = models.rows("triangle_cells", "year(origin), age, cumulative", f"where triangle = 'all/{measure}'")
    return {(origin, age): amount for origin, age, amount in found}


@pytest.mark.parametrize(
    ("name", "settings", "measures", "cost"),
    [
        ("loss_run", [], ["reported_count", "paid", "incurred"], 3750),
        ("payments", ["claim_rows=payments"], ["reported_count", "paid"], 3100),
    ],
)
def test_the_case_files_give_their_claims_and_triangles(modelled, name, settings, measures, cost):
    models = modelled(*settings, claims=CASES / f"extracts/{name}.csv")
    with (CASES / "extracts/expected_triangles.csv").open() as file:
        expected = list(csv.DictReader(file))
    for measure in measures:
        assert cells(models, measure) == {(int(x["origin"]), int(x["age"])): float(x[measure]) for x in expected}
    assert models.rows("claim_costs", "count(*), sum(net_cost)") == [(5, cost)]
    assert models.rows("reconciliation", "bool_and(received = used)") == [(True,)]


@pytest.mark.parametrize(
    ("name", "settings", "cost", "later_rows"),
    [("loss_run", [], 2900, 4), ("payments", ["claim_rows=payments"], 1700, 4)],
)
def test_an_earlier_valuation_sees_the_claims_as_they_stood(modelled, name, settings, cost, later_rows):
    models = modelled("valuation_date=2022-12-31", *settings, claims=CASES / f"extracts/{name}.csv")
    assert models.rows("claim_costs", "count(*), sum(net_cost)") == [(4, cost)]
    assert models.rows("reconciliation", "excluded, rejected", "where measure = 'rows'") == [(later_rows, 0)]


def test_rows_of_a_claim_that_differ_are_refused_whatever_their_share(run, tmp_path, modelled):
    flags = ["check", "--claims", CASES / "extracts/payments.csv", "--set", "max_rejected_share=1"]
    assert "--set claim_rows=payments" in run(*flags, status=2)
    run(*flags, "claim_rows=payments")
    equal = write(
        tmp_path, equal="claim_id,occurrence_year,payment_date,amount\n1,2021,2021-05-01,9\n1,2021,2021-06-01,9"
    )
    assert "claim_rows=payments" in run("check", "--claims", equal / "equal.csv", *flags[3:], status=2)
    dearest = modelled("claim_rows=dearest", claims=CASES / "extracts/payments.csv")
    assert dearest.rows("claim_costs", "sum(net_cost)") == [(400 + 400 + 350 + 400 + 250,)]


def test_a_corrected_occurrence_is_one_claim_and_a_reused_number_is_two(modelled):
    rows = """1,2021-03-10,2021-04-01,2021-12-31,0,100
        1,2021-03-12,2021-04-01,2022-12-31,,150
        2,2021-05-01,2021-05-01,2021-12-31,20,20
        2,2022-05-01,2022-05-01,2022-12-31,7,7"""
    models = modelled(claims=LOSS_RUN + rows)
    assert models.rows("claim_costs", "claim_id, net_cost", "order by all") == [("1", 150), ("2", 7), ("2", 20)]


def test_cells_before_the_first_snapshot_are_unknown(modelled):
    rows = """1,2020-03-10,2020-04-01,2022-12-31,90,100
        1,2020-03-10,2020-04-01,2023-12-31,99,100
        2,2021-03-10,2021-04-01,2022-12-31,50,100
        2,2021-03-10,2021-04-01,2023-12-31,75,100
        3,2022-03-10,2022-04-01,2022-12-31,10,100
        3,2022-03-10,2022-04-01,2023-12-31,40,100"""
    models = modelled(claims=LOSS_RUN + rows)
    assert min(age for origin, age in cells(models, "paid") if origin == 2020) == 36
    factors = models.rows("development_factors", "factor", "where triangle = 'all/paid' order by age")
    assert [factor for (factor,) in factors] == pytest.approx([4, 1.5, 1.1, 1])
    assert cells(models, "reported_count")[2020, 12] == 1


def test_one_snapshot_gives_no_paid_reserve_and_says_why(modelled):
    rows = "1,2021-03-10,2021-04-01,2022-12-31,90,100\n2,2022-03-10,2022-04-01,2022-12-31,10,100"
    models = modelled(claims=LOSS_RUN + rows)
    where = "where triangle = 'all/paid' and method = 'chain_ladder'"
    ((reserve, note),) = models.rows("reserve_totals", "reserve, note", where)
    assert reserve is None and "lone diagonal" in note
    assert models.rows("reserve_split", "sum(paid), sum(reserve)") == [(100, 100)]


def test_a_loss_run_and_movements_are_not_counted_twice(run, tmp_path):
    movements = write(tmp_path, movements="claim_id,movement_date,paid\n2,2021-09-01,400") / "movements.csv"
    assert "twice" in run("check", "--claims", CASES / "extracts/loss_run.csv", "--movements", movements, status=2)


def test_a_mistyped_report_date_does_not_move_the_valuation(modelled):
    models = modelled(claims=MISTYPED)
    ((row, reason),) = models.rows("row_fates", "row_number, reason")
    assert row == 78 and reason.startswith("report_date") and "valuation_date" in reason
    assert models.rows("book", "valuation_date") == [(date(2023, 12, 31),)]
    assert modelled("valuation_date=2032-12-31", claims=MISTYPED).rows("row_fates", "*") == []


@pytest.mark.parametrize(
    ("row", "column"),
    [
        ("91,2023-06-01,2025-06-10,1", "report_date"),
        ("91,2032-06-01,2032-06-10,1", "occurrence_date"),
        ("91,2012-06-01,2021-06-10,1", "occurrence_date"),
    ],
)
def test_other_mistyped_years_open_no_origin(modelled, row, column):
    models = modelled(claims=MISTYPED + row)
    assert dict(models.rows("row_fates", "row_number, split_part(reason, ':', 1)")) == {78: "report_date", 91: column}
    assert {origin for origin, _ in cells(models, "reported_count")} == {2021, 2022, 2023}


def test_a_mistyped_movement_is_rejected_and_a_thin_tail_is_kept(modelled):
    tail = ["2024-02-01", "2024-04-01", "2024-07-01", "2024-12-01", "2025-08-01", "2026-07-01", "2052-01-01"]
    movements = "claim_id,movement_date,paid\n" + "\n".join(f"1,{day},1" for day in tail)
    models = modelled(claims=MISTYPED.replace("2032", "2023"), movements=movements)
    assert models.rows("row_fates", "input, row_number") == [("movements", 7)]
    assert models.rows("book", "valuation_date") == [(date(2026, 7, 31),)]
