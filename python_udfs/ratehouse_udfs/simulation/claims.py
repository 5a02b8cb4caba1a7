"""Simulated claims: all that occur, and what the insurer knows of them at the end of the last year."""

import numpy as np

from ratehouse_udfs.arrays import sum_by
from ratehouse_udfs.simulation import truth
from ratehouse_udfs.simulation.policies import Columns, identifiers, labels, take, year_start

LIABILITY, OWN_DAMAGE, GLASS = range(3)
VALUATION = year_start(truth.LAST_YEAR + 1) - 1
DUPLICATE_EVERY = 2_503


def draw_claims(random: np.random.Generator, rows: Columns, first_contract: int) -> Columns:
    days = (rows["end"] - rows["start"]).astype(int) + 1
    exposure = days / (year_start(rows["year"] + 1) - year_start(rows["year"])).astype(int)
    expected = (
        np.where(rows["is_trailer"], 0, rows["vehicle_count"] * exposure)
        * np.array(truth.FREQUENCY)[rows["coverage"]]
        * np.array(list(truth.ZONES.values()))[rows["zone"]]
        * np.array(list(truth.ACTIVITIES.values()))[rows["activity"]]
        * rows["risk"]
    )
    at_fault = np.repeat(np.arange(len(days)), random.poisson(expected))
    faultless = np.repeat(
        np.arange(len(days)), random.poisson(expected * truth.FAULTLESS_RATIO * (rows["coverage"] == OWN_DAMAGE))
    )
    situation = np.concatenate([at_fault, faultless])
    claims, count = take(rows, situation), len(situation)
    coverage, counts = claims["coverage"], np.arange(count) < len(at_fault)

    shape = np.array(truth.COST_SHAPE)[coverage]
    cost = random.gamma(shape, np.array(truth.MEAN_COST)[coverage] / shape)
    cost *= np.array(list(truth.VEHICLE_CLASSES.values()))[claims["vehicle_class"]]
    is_large = (coverage == LIABILITY) & (random.random(count) < truth.LARGE_SHARE)
    cost = np.where(is_large, truth.LARGE_FROM * (1 + random.pareto(truth.LARGE_INDEX, count)), cost)
    is_nil = counts & ~is_large & (random.random(count) < truth.NIL_SHARE)
    cost = np.round(np.where(is_nil, 0, cost) * (1 + truth.INFLATION) ** (claims["year"] - truth.LAST_YEAR), 2)
    recovery = np.round(np.where(counts, 0, cost * truth.RECOVERED_SHARE), 2)

    occurred = claims["start"] + random.integers(0, days[situation])
    reported = occurred + random.exponential(np.array(truth.REPORT_DELAY_DAYS)[coverage]).astype(int)
    waiting = random.exponential(np.array(truth.SETTLEMENT_DELAY_DAYS)[coverage]).astype(int)
    shared = np.where(random.random(count) < 0.15, 0.5, 1.0)
    return {
        **claims,
        "claim": first_contract * 100 + 1 + np.arange(count),
        "counts": counts,
        "liability": np.where(coverage == GLASS, np.nan, np.where(counts, shared, 0)),
        "is_large": is_large,
        "is_nil": is_nil,
        "net_cost": cost - recovery,
        "recovery": recovery,
        "first_estimate": np.round(np.where(is_nil, 300, cost - recovery) * random.lognormal(-0.15, 0.25, count), 2),
        "occurred": occurred,
        "reported": reported,
        "revised": reported + np.minimum(waiting, 45),
        "settled": reported + waiting,
    }


def observed_claims(claims: Columns) -> Columns:
    """The claims file. A few rows are repeated, as bad rows to reject."""
    known = np.flatnonzero(claims["reported"] <= VALUATION)
    claims = take(claims, np.concatenate([known, known[DUPLICATE_EVERY // 4 :: DUPLICATE_EVERY]]))
    is_settled = claims["settled"] <= VALUATION
    incurred = np.where(claims["revised"] <= VALUATION, claims["net_cost"], claims["first_estimate"])
    return {
        "claim_id": identifiers("S", claims["claim"]),
        "contract_id": identifiers("C", claims["contract"]),
        "vehicle_id": identifiers("V", claims["vehicle"]),
        "coverage": labels(truth.COVERAGES, claims["coverage"]),
        "occurrence_date": claims["occurred"],
        "report_date": claims["reported"],
        "settlement_date": np.where(is_settled, claims["settled"], np.datetime64("NaT", "D")),
        "amount": np.round(incurred + claims["recovery"], 2),
        "recovery": claims["recovery"],
        "liability": claims["liability"],
        "status": labels(["open", "closed", "closed_without_payment"], is_settled * (1 + claims["is_nil"])),
        "nature": labels(["material", "bodily"], claims["is_large"].astype(int)),
    }


def observed_movements(claims: Columns) -> Columns:
    """A first estimate, its revision and the payment, as far as they have happened."""
    nothing, net = np.zeros(len(claims["claim"])), claims["net_cost"]
    dates = np.column_stack([claims["reported"], claims["revised"], claims["settled"]])
    paid = np.column_stack([nothing, nothing, net])
    reserve_change = np.column_stack([claims["first_estimate"], net - claims["first_estimate"], -net])
    claim, step = np.nonzero(dates <= VALUATION)
    return {
        "claim_id": identifiers("S", claims["claim"][claim]),
        "coverage": labels(truth.COVERAGES, claims["coverage"][claim]),
        "movement_date": dates[claim, step],
        "paid": np.round(paid[claim, step], 2),
        "reserve_change": np.round(reserve_change[claim, step], 2),
    }


def true_totals(claims: Columns) -> Columns:
    """By coverage and year, the count and net cost of all claims, reported or not."""
    years = truth.LAST_YEAR - truth.FIRST_YEAR + 1
    cell, shape = claims["coverage"] * years + claims["year"] - truth.FIRST_YEAR, (len(truth.COVERAGES), years)
    return {
        "ultimate_count": sum_by(cell, claims["counts"], shape[0] * years).reshape(shape),
        "ultimate_cost": sum_by(cell, claims["net_cost"], shape[0] * years).reshape(shape),
    }
