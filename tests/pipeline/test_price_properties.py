"""Whatever the mix of circumstances, the price is the true one. However a book is written, its tariff is the same."""

import random
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import ratehouse
from ratehouse_udfs.simulation.ordinary import CIRCUMSTANCES, ZONES
from tests.made_up_books import prices, quoted

pytestmark = pytest.mark.slow
MORE = pytest.mark.release


def mix_of(seed):
    """An odd seed takes what the seed before it left, so that each two try every circumstance."""
    drawn = random.Random(seed // 2)
    return [name for name in CIRCUMSTANCES if (drawn.random() < 0.5) == seed % 2]


def built_from(modelled, book, **changes):
    settings = [f"{name}={value}" for name, value in (book.settings | changes.pop("settings", {})).items()]
    assumptions = {name: rows.to_csv(index=False) for name, rows in book.assumptions.items()}
    given = {"assumptions": assumptions, "policies": book.policies, "claims": book.claims} | changes
    return modelled(*settings, factors=book.factors, **given)


@pytest.mark.parametrize("seed", [0, 1, *(pytest.param(seed, marks=MORE) for seed in range(2, 24))])
def test_each_zone_and_the_indication_are_right_in_any_mix(modelled, seed):
    """Within four standard errors of the book's own claims."""
    book = ratehouse.simulate("ordinary", contracts=40_000, seed=seed, circumstances=mix_of(seed))
    models = built_from(modelled, book)
    claims = book.claims.merge(book.policies[["contract_id", "zone"]].drop_duplicates())
    claims["cost"] = claims.amount - claims.recovery

    def error(costs):
        return np.linalg.norm(costs) / costs.sum()

    found = prices(models, where="where age <> '999'")
    for zone, right in book.truth["pure_premium"].items():
        assert found[zone] == pytest.approx(right, rel=4 * error(claims.cost[claims.zone == zone])), zone
    ((change,),) = models.rows("rate_indications", "indicated_change")
    assert 1 + change == pytest.approx(1 + book.truth["indicated_change"], rel=4 * error(claims.cost))


def test_an_unknown_circumstance_is_refused_with_the_known_ones(run, tmp_path):
    message = run("simulate", "--book", "ordinary", "--circumstances", "season", "-o", tmp_path, status=2)
    assert '"season" is not one' in message and "seasons" in message


def another_currency(book):
    money = {"amount": book.claims.amount * 163.7, "recovery": book.claims.recovery * 163.7}
    thresholds = book.assumptions["large_loss_thresholds"].assign(threshold=lambda rows: rows.threshold * 163.7)
    return {
        "claims": book.claims.assign(**money),
        "assumptions": {"large_loss_thresholds": thresholds.to_csv(index=False)},
    }


def shuffled_rows(book):
    return {
        "policies": book.policies.sample(frac=1, random_state=1),
        "claims": book.claims.sample(frac=1, random_state=2),
    }


def halved_rows(book):
    middle = book.policies.start_date + pd.Timedelta(days=150)
    halves = book.policies.assign(end_date=middle), book.policies.assign(start_date=middle + pd.Timedelta(days=1))
    return {"policies": pd.concat(halves)}


def single_vehicles(book):
    rows = book.policies.loc[book.policies.index.repeat(book.policies.vehicle_count)]
    return {"policies": rows.assign(vehicle_count=1, vehicle_id=rows.groupby(level=0).cumcount())}


def renamed_levels(book):
    return {"policies": book.policies.assign(zone=book.policies.zone.map(dict(zip(ZONES, "zyxw", strict=True))))}


def renumbered_contracts(book):
    return {name: rows.assign(contract_id=rows.contract_id.str[::-1]) for name, rows in inputs_of(book).items()}


def shifted_years(book):
    shifted = {
        name: rows.assign(**{each: rows[each] - pd.DateOffset(years=8) for each in rows if each.endswith("_date")})
        for name, rows in inputs_of(book).items()
    }
    return shifted | {"settings": {"valuation_date": "2017-12-31"}}


def another_coverage(book):
    """Of young drivers, with ages and a zone that the first has never met."""
    other = ratehouse.simulate("ordinary", contracts=9000, seed=99)
    policies = other.policies.assign(age=17 + (other.policies.age - 20) / 4, zone=other.policies.zone.replace("d", "e"))
    second = {"policies": policies, "claims": other.claims}
    return {
        name: pd.concat([rows.assign(coverage="all"), second[name].assign(coverage="theft")])
        for name, rows in inputs_of(book).items()
    }


def transactions(book):
    rows = book.policies.rename(columns={"premium": "written_premium"}).assign(transaction_type="renewal")
    rows["booking_date"] = rows.start_date
    later = rows.start_date + pd.Timedelta(days=100)
    idle = rows[::3].assign(transaction_type="endorsement", start_date=later, booking_date=later, written_premium=0.0)
    return {"policies": pd.concat([rows, idle])}


def inputs_of(book):
    return {"policies": book.policies, "claims": book.claims}


WAYS = [
    another_currency,
    shuffled_rows,
    halved_rows,
    single_vehicles,
    renamed_levels,
    renumbered_contracts,
    shifted_years,
    another_coverage,
    transactions,
]


@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=MORE) for seed in range(1, 4))])
def test_one_book_has_one_tariff_however_it_is_written(modelled, seed):
    kinds = ["nil_claims", "not_at_fault", "large_losses", "late_reports", "missing_ages"]
    book = ratehouse.simulate("ordinary", contracts=2500, seed=seed, circumstances=kinds)
    # Groups of vehicles, and a curve: the young keep all their claims, and the others fewer.
    book.policies["vehicle_count"] = 1 + book.policies.contract_id.str[-1].astype(int) % 3
    age = book.claims.contract_id.map(book.policies.groupby("contract_id").age.first())
    book = replace(book, claims=book.claims[(age <= 28) | (book.claims.index % 5 >= 2)])

    def tariff(models, zones=tuple(ZONES)):
        lines = [
            {"contract_id": f"{number} {age}", "coverage": "all", "levels": {"zone": zone, "age": age}}
            for number, zone in enumerate(zones)
            for age in [*range(20, 70), 999]
        ]
        return pd.Series(quoted(models, *lines))

    first, gaps = tariff(built_from(modelled, book)), {}
    assert first.max() > 3 * first.min()
    for way in WAYS:
        again = tariff(built_from(modelled, book, **way(book)), "zyxw" if way is renamed_levels else tuple(ZONES))
        gaps[way.__name__] = (again / first / (163.7 if way is another_currency else 1) - 1).abs().max()
    assert {way: gap for way, gap in gaps.items() if not gap < 0.03} == {}
