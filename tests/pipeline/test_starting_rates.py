"""A fit that starts from the tariff in force, on simulated books whose truth is known."""

import io
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

import ratehouse
from benchmarks import surfaces
from benchmarks.scores import deviances
from tests import private_books
from tests.books import Warehouse
from tests.made_up_books import worded
from tests.private_books import product_of_rows

HEADER = "coverage,target,factor,level,lower_bound,upper_bound,relativity\n"
ZONES = "".join(f"all,frequency,zone,{zone},,,{np.exp(log)}\n" for zone, log in surfaces.ZONES.items())
AGES = "all,frequency,age,young,,26,2\nall,frequency,age,middle,26,68,1\nall,frequency,age,old,68,,1.35\n"
PRIOR = HEADER + "all,frequency,,,,,0.1\n" + AGES + ZONES


def book(size, seed, **changes):
    """Its truth is the prior, but for the levels that are named."""
    risks = surfaces.made_up("no signal", size, seed)
    rate = 0.1 * np.select([risks.age < 26, risks.age < 68], [2, 1], 1.35) * np.exp(risks.zone.map(surfaces.ZONES))
    for factor, (level, change) in changes.items():
        rate = rate * np.where(risks[factor] == level, change, 1)
    counts = np.random.default_rng(seed + 1000).poisson(rate * risks.exposure)
    return risks.assign(true_frequency=rate, claim_count=counts, claim_amount=1000.0 * counts)


def tables_of(models):
    models.ref("rate_tables")
    return SimpleNamespace(frame=lambda query: models.connection.sql(f"from {models.ref('rate_tables')}").df())


def moves_of(models):
    return models.connection.sql(f"from {models.ref('rate_moves')} where target = 'frequency'").df()


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_two_thousand_contracts_keep_what_the_old_tariff_explained(modelled, seed):
    """Both are judged at the true level, since the level is the new data's."""
    test = book(20_000, 0).assign(claim_count=lambda rows: rows.true_frequency * rows.exposure)
    models = modelled(
        "folds=2", factors="age,zone,colour", policies=book(2000, seed), assumptions={"prior_rates": PRIOR}
    )
    ours, flat = (
        deviances(test, "frequency", each * test.claim_count.sum() / (each * test.exposure).sum()).sum()
        for each in (product_of_rows(tables_of(models), test, "frequency"), np.ones(len(test)))
    )
    assert ours < 0.05 * flat


def test_twenty_thousand_find_a_change_of_forty_percent_and_say_how_sure_it_is(modelled):
    prior = PRIOR + "".join(f"all,frequency,use,{use},,,1\n" for use in ("private", "commuting", "business"))
    risks = book(20_000, 4, use=("business", 1.4))
    moves = moves_of(modelled("folds=2", factors="age,zone,use", policies=risks, assumptions={"prior_rates": prior}))
    found = moves[moves.level == "business"].iloc[0]
    assert found.status == "moved" and 0.25 < found.change < 0.55 and found.z > 3
    assert moves[moves.term.isin(["age", "zone"])].change.abs().max() < 0.1


def test_new_and_dropped_levels_and_factors_and_other_steps(modelled):
    """The new book has no zone a, nobody over 60, and a zone z. It leaves out the fuel, and adds the colour."""
    risks = book(1500, 5).query("age < 60").replace({"zone": {"a": "z"}})
    prior = PRIOR + "all,frequency,fuel,diesel,,,1.2\nall,frequency,fuel,petrol,,,1\nall,frequency,age,999,,,3\n"
    models = modelled("folds=2", factors="age,zone,colour", policies=risks, assumptions={"prior_rates": prior})
    asked = pd.DataFrame({"age": [25.5, 26, 67.9, 68, 30], "zone": [*"bbbba"], "colour": "red"})
    rates = product_of_rows(tables_of(models), asked, "frequency")
    assert rates / rates[1] == pytest.approx([2, 1, 1, 1.35, np.exp(-0.6 / 11)], rel=0.1)
    moves = moves_of(models).set_index(["term", "level"])
    assert moves.relativity["age", "999"] == pytest.approx(3, rel=0.1)
    assert moves.status[[("zone", "z"), ("colour", "red"), ("fuel", "diesel")]].tolist() == ["new", "new", "dropped"]
    models.ref("premium_fits")
    assert {note.code for note in worded(models, "selection_notes")} == {
        "started_from",
        "dropped_terms",
        "unstarted_levels",
    }


def test_a_direction_and_an_override_hold_for_the_whole_price(modelled):
    assumptions = {
        "prior_rates": PRIOR,
        "factor_rules": "factor,direction\nage,falling",
        "relativity_overrides": "coverage,target,factor,level,relativity,reason\nall,frequency,zone,a,0.5,judged",
    }
    models = modelled("folds=2", factors="age,zone", policies=book(3000, 6), assumptions=assumptions)
    rates = tables_of(models).frame("").query("target == 'frequency'").sort_values("position")
    ages = rates[rates.term == "age"].relativity.to_numpy()
    assert (np.diff(ages) < 1e-9).all() and ages[0] > 1.7 * ages[-1]
    assert rates[rates.level == "a"].relativity.tolist() == pytest.approx([0.5])


def test_the_tables_behind_the_premiums_are_recovered_and_the_rest_is_reported(modelled):
    risks = book(6000, 7).assign(premium=lambda rows: 3000 * rows.true_frequency)
    discounts = np.exp(np.random.default_rng(0).normal(0, 0.1, len(risks)))
    for noise, miss in ((1, 0), (discounts, 0.1 * np.sqrt(2 / np.pi))):
        policies = risks.assign(premium=risks.premium * noise)
        models = modelled("start_from=premiums", "folds=2", factors="age,zone,colour", policies=policies)
        rates = models.connection.sql(f"from {models.ref('rates_in_force')}").df()
        recovered = product_of_rows(SimpleNamespace(frame=lambda query, rates=rates: rates), risks, "premium")
        assert np.abs(recovered / risks.premium - 1).mean() < 0.002 + miss / 8
        spread = np.var(np.log(policies.premium))
        (base,) = rates[rates.term == "base"].itertuples()
        assert base.mean_miss == pytest.approx(miss, abs=0.005)
        assert base.unexplained_share == pytest.approx(np.var(np.log(noise)) / spread, abs=0.005)


def test_current_tariff_is_a_start_by_its_ranges_and_by_its_bands(modelled):
    risks = book(1000, 8)
    bands = modelled(factors="age", policies=risks).rows("factor_values", "band, min(number)", "group by 1 order by 2")
    for levels in ([("up to 25", 18), ("26 to 67", 26), ("68 and over", 68)], bands):
        given = 1.3 ** -np.arange(len(levels))
        rows = "".join(f"\nall,age,{name},{each}" for (name, _), each in zip(levels, given, strict=True))
        tariff = {"current_tariff": "coverage,factor,level,relativity\nall,intercept,,300" + rows}
        moves = moves_of(modelled("start_from=current_tariff", factors="age", policies=risks, assumptions=tariff))
        ages = moves[moves.term == "age"].sort_values("position").drop_duplicates("prior_relativity")
        assert (ages.prior_relativity / ages.prior_relativity.iloc[0]).tolist() == pytest.approx(given)
        assert ages.lower_bound[1:].tolist() == [start for _, start in levels[1:]]


def test_a_severity_that_starts_from_its_own_tariff_does_not_count_the_nil_claims_twice(modelled):
    """Half the claims of business cost nothing, so its cost for each claim is half the others'."""
    risks, random = book(30_000, 9), np.random.default_rng(9)
    paid = random.binomial(risks.claim_count, np.where(risks.use == "business", 0.5, 1))
    risks = risks.assign(claim_count=risks.claim_count.clip(0, 1), claim_amount=random.gamma(paid.clip(0, 1), 1000))
    uses = {"private": 1, "commuting": 1, "business": 0.52}
    prior = HEADER + "all,severity,,,,,1000\n" + "".join(f"all,severity,use,{k},,,{v}\n" for k, v in uses.items())
    models = modelled("folds=2", factors="use", policies=risks, assumptions={"prior_rates": prior})
    found = dict(models.rows("rate_tables", "level, relativity", "where target = 'severity' and term = 'use'"))
    assert found == pytest.approx(uses, abs=0.05)


@pytest.mark.parametrize(
    ("settings", "prior", "gate", "message"),
    [
        (["frequency_model=poisson"], PRIOR, "rating_gate", "only the smooth model can start"),
        (["start_from=premiums"], HEADER, "rating_gate", "no coverage has premiums"),
        ([], PRIOR.replace("all,", "glass,"), "rating_gate", "none of its coverages (glass)"),
        ([], PRIOR + "all,frequency,age,more,60,70,1", "assumption_checks", "overlaps the one before"),
    ],
)
def test_a_start_that_cannot_be_made_is_refused(modelled, settings, prior, gate, message):
    models = modelled(*settings, factors="age,zone", policies=book(50, 1), assumptions={"prior_rates": prior})
    assert any(message in each.message for each in worded(models, gate, "problem"))


@pytest.mark.slow
def test_a_build_starts_from_a_warehouse_with_its_factors_its_map_and_its_pair(private, tmp_path, run):
    """So little data leaves the tariff as it was, even in the places that it does not reach."""
    folder = private.path.with_suffix("")
    policies, claims = (pd.read_parquet(folder / f"{name}.parquet") for name in ("policies", "claims"))
    kept = policies.contract_id.drop_duplicates()[:300]
    started = ratehouse.build(
        *(each[each.contract_id.isin(kept)] for each in (policies, claims)),
        start_from=ratehouse.open(private.path),
        assumptions={"places": folder / "assumptions/places.csv", "rate_targets": pd.DataFrame({"basis": ["hold"]})},
        output=tmp_path / "started.duckdb",
        only="tariff",
        progress=False,
    )
    risks = policies[private_books.FACTORS].drop_duplicates()[-2000:]
    old, new = (product_of_rows(each, risks, "frequency") for each in (private, Warehouse(started.path)))
    assert np.std(np.log(new / old)) < 0.15 * np.std(np.log(old))
    risks.to_csv(path := tmp_path / "prospects.csv", index=False)
    before, held = (
        pd.read_csv(io.StringIO(run("quote", each.path, "--file", path, "--format", "csv"))).selected_premium.tolist()
        for each in (private, started)
    )
    assert held == pytest.approx(before, rel=1e-9)
