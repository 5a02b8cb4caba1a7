"""Policies with columns for each coverage, and rows that were exported twice."""

import pytest

from ratehouse.books.macros import macro
from tests.books import CASES, write
from tests.made_up_books import KNOWN, notes, prices, worded

PREMIUMS = """
    contract_id;year;premium;Premium Fire;TPL_premium;premium_total
    A;2023;300,5;100;200,5;300,5
    B;2023;150;0;150;150
    C;2023;80;80;;80
"""


def test_a_pair_of_claim_columns_is_a_coverage(modelled):
    for is_plain_dbt in (False, True):
        models = modelled(policies=KNOWN / "wide_coverages.csv.gz")
        models.variables |= {"policies": {"path": str(KNOWN / "wide_coverages.csv.gz")}} if is_plain_dbt else {}
        assert prices(models, "coverage") == pytest.approx({"liability": 100, "theft": 20})


def test_a_premium_column_is_a_coverage_of_the_rows_that_pay_for_it(modelled):
    models = modelled(
        "max_rejected_share=1",
        policies=PREMIUMS,
        claims="contract_id,coverage,occurrence_year,amount\nA,tpl,2023,7\nB,Fire,2023,9",
    )
    assert models.rows("contract_years", "contract_id, coverage, earned_premium, claim_cost", "order by all") == [
        ("A", "Fire", 100, 0),
        ("A", "TPL", 200.5, 7),
        ("B", "TPL", 150, 0),
        ("C", "Fire", 80, 0),
    ]
    assert models.rows("row_fates", "input, row_number", "where fate = 'rejected'") == [("claims", 2)]
    assert "Totals are not used: premium." in notes(models, "extract_notes")


def test_without_ids_a_row_stays_one_contract_and_a_fault_names_its_row(modelled, run, tmp_path):
    rows = "ClaimCountFire,ClaimCountTheft,exposure_theft\n1,0,0.5\n0,,\n0,-1,1"
    models = modelled("max_rejected_share=1", policies=rows)
    assert models.rows("contract_years", "contract_id, coverage, exposure", "order by all") == [
        ("1", "Fire", 1),
        ("1", "Theft", 0.5),
        ("2", "Fire", 1),
        ("3", "Fire", 1),
    ]
    path = write(tmp_path, policies=rows) / "policies.csv"
    assert "policies.csv, row 3, claim_count: is negative" in run("check", "--policies", path, status=2)


@pytest.mark.parametrize(
    ("names", "factors", "claims"),
    [
        (["claim_count", "claim_count_fire", "claim_count_theft"], [], None),
        (["coverage", "premium_fire", "premium_theft"], [], ["coverage"]),
        (["premium_fire", "premium_theft"], [], ["amount"]),
        (["net_premium", "gross_premium", "premium_2023"], [], ["coverage"]),
        (["claim_count_2022", "claim_count_2023", "previous_claim_count"], [], None),
        (["premium_band", "exposure_class"], ["premium_band", "exposure_class"], ["coverage"]),
        (["premium_frequency"], [], None),
    ],
)
def test_other_columns_are_no_coverages(names, factors, claims):
    assert macro("coverage_columns")(names, factors, claims) == {}


def test_columns_that_are_not_read_as_coverages_are_pointed_out(modelled):
    models = modelled(policies="claim_count,claim_count_fire,claim_count_theft\n1,1,0")
    assert "rename claim_count to claim_count_total" in notes(models, "extract_notes")


@pytest.mark.parametrize("term", ["year:2023", "start_date:2023-01-01"])
@pytest.mark.parametrize(("twice", "fleets", "count"), [(3, 0, "3"), (20, 0, "20"), (0, 2, None), (3, 15, None)])
def test_rows_that_are_there_twice_are_counted_in_a_book_of_single_cars(modelled, term, twice, fleets, count):
    name, value = term.split(":")
    cars = [(number, "red") for number in [*range(20), *range(twice)]] + [(number, "blue") for number in range(fleets)]
    rows = f"contract_id,{name},colour\n" + "".join(f"{number},{value},{colour}\n" for number, colour in cars)
    warned = worded(modelled(policies=rows), "extract_warnings")
    assert [each.message.split()[3] for each in warned if each.code == "repeated_rows"] == [count] * bool(count)


def test_one_id_in_two_unicode_spellings_is_one_contract(modelled):
    models = modelled(**{name: CASES / f"sources/accent_{name}.csv" for name in ("policies", "claims")})
    assert models.rows("contract_years", "contract_id, claim_cost") == [("Rhône", 100)]
