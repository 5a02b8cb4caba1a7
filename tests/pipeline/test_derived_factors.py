"""Factors that are made from raw columns, against ages worked by hand."""

import io
import json

import numpy as np
import pandas as pd
import pytest

import ratehouse
from ratehouse.errors import BadInput
from tests import revised_books
from tests.made_up_books import worded
from tests.private_books import product_of_rows

HEADER = "factor,function,column_name,argument\n"
AGE = {"derived_factors": HEADER + "age,years_since,born,"}
PERSON = {"born": "1990-06-15", "zone": "town", "power": 100, "weight": 1250, "postcode": "75011"}


def values(models, *columns):
    return {
        (contract, year): own[0] if len(own) == 1 else tuple(own)
        for contract, year, *own in models.query(
            f"select contract_id, year, {', '.join(columns)} from {models.ref('risks')} "
            f"inner join (select profile_id, renewal_values from {models.ref('row_profiles')}) using (profile_id)"
        )
    }


def test_an_age_is_whole_years_on_the_day_that_the_term_begins(modelled):
    policies = """
        contract_id,start_date,end_date,born
        on the day,2024-06-15,2025-06-14,2004-06-15
        a day short,2024-06-14,2025-06-13,2004-06-15
        leap before,2023-02-28,2024-02-27,2004-02-29
        leap after,2023-03-01,2024-02-29,2004-02-29
        three years,2022-07-01,2025-06-30,2000-03-01
        changed,2024-02-01,2024-08-31,2000-05-01
        changed,2024-09-01,2025-01-31,2000-05-01
        not known,2024-01-01,2024-12-31,
    """
    models = modelled("valuation_date=2024-12-31", factors="age", policies=policies, assumptions=AGE)
    assert values(models, "level_1", "renewal_values") == {
        ("on the day", 2024): ("20", "21"),
        ("a day short", 2024): ("19", "20"),
        ("leap before", 2023): ("18", "20"),
        ("leap before", 2024): ("18", "20"),
        ("leap after", 2023): ("19", "21"),
        ("leap after", 2024): ("19", "21"),
        ("three years", 2022): ("22", "25"),
        ("three years", 2023): ("23", "25"),
        ("three years", 2024): ("24", "25"),
        ("changed", 2024): ("23", "24"),
        ("not known", 2024): ("unknown", "unknown"),
    }


def test_an_endorsement_keeps_the_age_of_its_term_and_the_date_that_it_leaves_empty(modelled):
    policies = """
        contract_id,transaction_type,start_date,end_date,born,built
        A,new,2024-02-01,2025-01-31,2000-05-01,2010
        A,endorsement,2024-09-01,2025-01-31,,2024
    """
    rules = {"derived_factors": AGE["derived_factors"] + "\ncar,years_since,built,"}
    models = modelled("valuation_date=2024-12-31", factors="age,car", policies=policies, assumptions=rules)
    assert values(models, "level_1", "level_2") == {("A", 2024): ("23", "0")}


def test_each_function_and_one_that_builds_on_others(modelled):
    policies = """
        contract_id,year,born,other,licensed,power,weight,postcode
        A,2024,1980,15/07/2001,31/12/2000,90,1200,01230
        B,2024,1990,,01/01/2010,90,0,
    """
    rules = """first,years_since,born,
        second,years_since,other,
        youngest,least,first,second
        oldest,greatest,first,second
        gap,difference,first,second
        started,years_since,born,licensed
        strength,ratio,power,weight
        capped,least,first,40
        area,prefix,postcode,2"""
    names = "youngest,oldest,gap,started,strength,capped,area"
    models = modelled(factors=names, policies=policies, assumptions={"derived_factors": HEADER + rules})
    assert values(models, *(f"level_{number}" for number in range(1, 8))) == {
        ("A", 2024): ("22", "44", "22", "20", "0.075", "40", "01"),
        ("B", 2024): ("34", "34", "unknown", "20", "unknown", "34", "unknown"),
    }


def test_an_impossible_age_rejects_its_row_with_the_reason(modelled):
    policies = """
        contract_id,start_date,end_date,born
        A,2024-01-01,2024-12-31,1980-01-01
        B,2024-01-01,2024-12-31,2031-01-01
        C,2024-01-01,2024-12-31,1900-01-01
        D,2024-01-01,2024-12-31,last spring
        E,2024-01-01,2024-12-31,2024-01-05
    """
    models = modelled(factors="age", policies=policies, assumptions=AGE)
    assert dict(models.rows("row_fates", "row_number, reason")) == {
        2: 'born: "2031-01-01" is too late, and would make age negative',
        3: 'born: "1900-01-01" is too early, and would make age over 120',
        4: 'born: "last spring" is not a date',
    }
    assert values(models, "level_1") == {("A", 2024): "44", ("E", 2024): "0"}


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ("age,years_since,age,", "is made from itself"),
        ("age,least,other,born\nother,greatest,age,born", "is made from itself"),
        ("age,ratio,born,", "needs a second column"),
        ("age,prefix,born,two", "the number of characters"),
        ("age,years_since,birth,", "no column birth or age"),
        ("age,years_since,born,", "ages need a day"),
    ],
)
def test_a_rule_that_cannot_be_followed_is_refused(modelled, rules, message):
    with pytest.raises(BadInput, match=message):
        modelled(factors="age", policies="born\n1980", assumptions={"derived_factors": HEADER + rules}).ref("book")


def test_a_date_named_as_a_factor_gets_the_line_to_add(run, modelled, tmp_path):
    days = pd.date_range("1960-01-01", periods=150, freq="37D").strftime("%d/%m/%Y")
    pd.DataFrame({"year": 2024, "born": days, "claim_count": 1}).to_csv(path := tmp_path / "a.csv", index=False)
    line = "years_since_born,years_since,born,"
    assert line in run("check", "--policies", path, "--factors", "born")
    (warning,) = worded(modelled(factors="born", policies=path), "level_warnings")
    assert line in warning.message
    followed = modelled(factors="years_since_born", policies=path, assumptions={"derived_factors": HEADER + line})
    assert values(followed, "level_1")["1", 2024] == "64"


def test_a_number_given_as_an_age_renews_a_year_older_and_a_missing_code_does_not(modelled):
    ages = np.tile([*range(18, 60), 999], 60)
    counts = np.random.default_rng(1).poisson(np.where(ages == 999, 3, 8 * np.exp((18 - ages.clip(0, 60)) / 15)))
    policies = pd.DataFrame({"year": 2024, "age": ages, "claim_count": counts, "claim_amount": 100.0 * counts})
    young = {"surcharges": "column_name,below,surcharge,reason\nage,20,0.5,novice"}
    prices = []
    for assumptions in (young, young | {"factor_rules": "factor,is_age\nage,yes"}):
        models = modelled("folds=2", factors="age", policies=policies, assumptions=assumptions)
        rows = models.rows("tariff_contracts", "contract_id::int, prior_commercial_premium", "order by 1 limit 43")
        prices.append({ages[number - 1]: price for number, price in rows})
    as_given, aged = prices
    assert as_given[19] > 1.5 * as_given[20] and aged[999] == pytest.approx(as_given[999])
    assert [aged[age] for age in range(18, 59)] == pytest.approx([as_given[age] for age in range(19, 60)])


def test_renewals_are_priced_at_the_ages_of_their_next_term(revised):
    risks, prices = (
        revised_books.renewing(),
        revised.frame("from tariff_contracts where coverage = 'damage' order by 1"),
    )
    assert prices.prior_frequency.to_numpy() == pytest.approx(product_of_rows(revised, risks, "frequency", "damage"))
    surcharges = revised.column("select surcharge from tariff_vehicles where coverage = 'damage' order by contract_id")
    assert surcharges == (0.25 * (risks.first_age < 20)).tolist()
    assert revised.column("select level from factor_levels where factor = 'area' order by 1") == [
        "01",
        "13",
        "59",
        "75",
    ]


def test_a_quote_takes_the_raw_columns_or_the_derived_values(revised, run):
    def price(**levels):
        pairs = (f"{name}={value}" for name, value in levels.items())
        (quote,) = json.loads(run("quote", revised.path, *pairs, "--coverage", "damage", "--json"))
        return quote["total_premium"]

    known = {"zone": "town", "power_ratio": 0.08, "area": "75"}
    assert price(**PERSON) == price(age=34, **known)
    assert price(**PERSON, second_born="2003-01-02") == price(age=21, **known) != price(age=22, **known)
    assert price(**PERSON, second_born="2003-01-02", effective_date="2025-01-02") == price(age=22, **known)
    assert price(**PERSON | {"born": "2006"}) > 1.2 * price(age=19, **known)
    pairs = [f"{name}={value}" for name, value in (PERSON | {"born": "2030-01-01"}).items()]
    assert 'born: "2030-01-01" is after the effective_date' in run("quote", revised.path, *pairs, status=2)


def test_a_file_and_a_frame_of_prospects_take_the_raw_columns(revised, run, tmp_path):
    risks = revised_books.renewing()[:200]
    right = product_of_rows(revised, risks, "selected", "damage")
    raw = risks[["second_born", *PERSON]].assign(effective_date=risks.opened + pd.DateOffset(years=3))
    assert ratehouse.open(revised.path).quote(raw, coverage="damage").selected_premium.tolist() == pytest.approx(right)
    raw.assign(contract_id=risks.contract_id).to_csv(path := tmp_path / "a.csv", index=False, date_format="%d/%m/%Y")
    printed = run("quote", revised.path, "--file", path, "--coverage", "damage", "--format", "csv")
    assert pd.read_csv(io.StringIO(printed)).selected_premium.tolist() == pytest.approx(right)
