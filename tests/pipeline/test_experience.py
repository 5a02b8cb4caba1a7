"""Exposure, costs and the fate of every row."""

import csv
from collections import defaultdict
from datetime import date, timedelta

import numpy as np
import pytest

from tests.awkward_books import write_rows
from tests.books import CASES
from tests.comparison import assert_same_tables

VALUATION = date(2024, 9, 30)


def test_the_case_book_gives_its_hand_worked_table(case_book):
    with (CASES / "book/expected_contract_years.csv").open() as file:
        header, *expected = csv.reader(file)
    built = {row[:3]: row[3:] for row in case_book.rows(f"select {', '.join(header)} from contract_years")}
    assert built == {(a, int(b), c): pytest.approx(tuple(map(float, rest)), abs=1e-6) for a, b, c, *rest in expected}


def test_the_case_book_accounts_for_every_row(case_book):
    assert case_book.rows("select input, row_number from rejected_rows order by all") == [
        ("claims", 7),
        ("claims", 8),
        ("claims", 10),
        ("policies", 8),
    ]
    assert case_book.rows(
        "select received, used, excluded, rejected from reconciliation where input = 'claims' order by measure"
    ) == [(26750, 23800, 450, 2500), (10, 6, 1, 3)]
    assert case_book.value("select source_row ->> 'zone' from rejected_rows where input = 'policies'") == "south"
    assert case_book.rows("select year, vehicles from year_end_vehicles where coverage = 'damage' order by year") == [
        (2023, 1),
        (2024, 2),
    ]


def test_the_summary_says_what_was_rejected_assumed_and_skipped(case_book):
    for words in (
        "worth 1,000, was rejected",
        "duplicate",
        "fictitious contract",
        "no loadings",
        "no report dates",
        "last known growth",
        "ratehouse sql",
    ):
        assert words in case_book.summary


def random_books():
    """Three hundred small contracts, each a random case of overlaps, gaps, groups, trailers and bad rows."""
    random, policies, claims = np.random.default_rng(11), [], []

    def day():
        return date(2021, 10, 1) + timedelta(int(random.integers(0, 1200)))

    for contract in range(300):
        for _ in range(random.integers(1, 9)):
            vehicle, start = str(random.choice(["", "V1", "V1", "V2"])), day()
            end = "" if random.random() < 0.1 else start + timedelta(int(random.integers(-20, 700)))
            kind = "trailer" if not vehicle and random.random() < 0.2 else "car"
            count, premium = 1 if vehicle else int(random.integers(1, 5)), int(random.integers(100, 900))
            policies.append(
                (
                    contract,
                    vehicle,
                    count,
                    kind,
                    random.choice(["a", "b"]),
                    random.choice(["s", "t"]),
                    start,
                    end,
                    premium,
                    random.choice(list("xyz")),
                )
            )
        for claim in range(random.poisson(4)):
            occurred = day()
            amount = "oops" if random.random() < 0.02 else round(random.normal(900, 700), 2)
            claims.append(
                (
                    claim,
                    contract,
                    random.choice(["", "V1"]),
                    random.choice(["a", "b"]),
                    occurred,
                    occurred + timedelta(int(random.exponential(80))),
                    amount,
                )
            )
    return policies, claims


@pytest.fixture(scope="module")
def random_book(built):
    def build(name, order):
        def arguments(folder):
            policies, claims = (order(rows) for rows in random_books())
            write_rows(folder / "assumptions/vehicle_types.csv", ["vehicle_type", "is_motor"], [("trailer", "no")])
            header = [
                "contract_id",
                "vehicle_id",
                "vehicle_count",
                "vehicle_type",
                "coverage",
                "segment",
                "start_date",
                "end_date",
                "premium",
                "zone",
            ]
            return [
                "--policies",
                write_rows(folder / "policies.csv", header, policies),
                "--assumptions",
                folder / "assumptions",
                "--factors",
                "zone",
                "--claims",
                write_rows(
                    folder / "claims.csv",
                    ["claim_id", "contract_id", "vehicle_id", "coverage", "occurrence_date", "report_date", "amount"],
                    claims,
                ),
                "--set",
                f"valuation_date={VALUATION}",
                "max_rejected_share=1",
                "fiscal_year_start=4",
            ]

        return built(name, arguments)

    return build


def test_exposure_equals_a_day_by_day_count(random_book):
    covered = {}
    for number, (contract, vehicle, count, kind, coverage, _, start, end, _, _) in enumerate(random_books()[0]):
        for offset in range((min(end or VALUATION, VALUATION) - start).days + 1):
            covered[contract, coverage, vehicle or number, start + timedelta(offset)] = count * (kind == "car")
    expected = defaultdict(float)
    for (contract, coverage, _, day), vehicles in covered.items():
        expected[str(contract), coverage, day.year] += vehicles / (366 if day.year == 2024 else 365)
    rows = random_book("random", list).rows("select contract_id, coverage, year, exposure from contract_years")
    assert {row[:3]: row[3] for row in rows} == pytest.approx(dict(expected), abs=1e-9)


def test_reconciliation_closes_on_what_was_written(random_book):
    policies, claims = random_books()
    totals = {
        (row[0], row[1]): row[2:]
        for row in random_book("random", list).rows(
            "select input, measure, received, used + excluded + rejected from reconciliation"
        )
    }
    assert totals == {
        key: pytest.approx((value, value))
        for key, value in {
            ("policies", "rows"): len(policies),
            ("policies", "amount"): sum(row[8] for row in policies),
            ("claims", "rows"): len(claims),
            ("claims", "amount"): sum(row[6] for row in claims if row[6] != "oops"),
        }.items()
    }


def test_an_earlier_valuation_hides_later_reports_and_ages_step_back_from_it(random_book):
    book = random_book("random", list)
    known = [row for row in random_books()[1] if row[3] == "a" and row[5] <= VALUATION and row[6] != "oops"]
    assert book.value(
        "select sum(latest) from reserves where triangle = 'a/reported_count' and method = 'chain_ladder'"
    ) == len(known)
    assert book.column("select distinct age from triangle_cells order by age") == [6, 18, 30, 42]
    assert book.column("select distinct month(origin) from triangle_cells") == [4]
    # Half of the last fiscal year has passed.
    assert book.value(
        "select earned_share from reserves where triangle = 'a/reported_count' and method = 'chain_ladder' "
        "and year(origin) = 2024"
    ) == pytest.approx(0.45, abs=0.12)


def test_a_contract_keeps_one_segment_a_year(random_book):
    assert (
        random_book("random", list).value(
            "select max(n) from (select count(distinct segment) as n from contract_years group by contract_id, year)"
        )
        == 1
    )


@pytest.mark.slow
@pytest.mark.release
def test_row_order_changes_nothing(random_book):
    first = random_book("random", list)
    second = random_book(
        "shuffled", lambda rows: [rows[each] for each in np.random.default_rng(1).permutation(len(rows))]
    )
    names_rows = {"build_info", "build_notes", "claim_costs", "rejected_rows", "rejection_reasons"}
    assert_same_tables(first, second, set(first.tables) - names_rows)
