"""Accuracy where the data is thin, or the truth is known. Many books are built at once, each as a coverage."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

import ratehouse
from benchmarks.measures import Result
from benchmarks.peers import PEERS
from benchmarks.private_motor import factors_of
from benchmarks.scores import deviances, explained, forecasts, lead
from benchmarks.surfaces import FACTORS, SURFACES, made_up

SAMPLES, CLAIMS, MOST_SCORED, FOLDS = 20, 500, 100_000, 5
BOTH = ("frequency", "severity")
# No seed here served to choose a constant of the fit.
SEED, SEEDS_BY_SIZE = 7000, {8_000: 4, 60_000: 2}
QUICK = {"only": "tariff", "progress": False}


def _built(books: list[pd.DataFrame], factors: list[str], output: Path, **more: object) -> ratehouse.Warehouse:
    policies = pd.concat(book.assign(coverage=f"book {number}") for number, book in enumerate(books))
    return ratehouse.build(policies, factors=factors, output=output, **QUICK, **more)


def _quoted(tariff: ratehouse.Warehouse, number: int, risks: pd.DataFrame) -> pd.DataFrame:
    return tariff.quote(risks.assign(coverage=f"book {number}"), unknown_levels="average")


def _compared(ours: np.ndarray, peers: list[np.ndarray], unit: str, sign: int = 1) -> list[str]:
    """Means over the books. The error of a lead is from its spread between them."""
    others = [(f"{each.mean():.2f}{unit}", lead(sign * (ours - each) / len(ours))) for each in peers]
    cells = [f"{ours.mean():.2f}{unit}", *(cell for each in others for cell in each)]
    return [cell.replace("-", "−") for cell in cells]


def samples(data: Path, folder: Path) -> Iterator[Result]:
    for name in ("belgium", "game_2015", "french_liability"):
        book, random = data / "retail" / name, np.random.default_rng(SEED)
        rows, factors = pd.read_parquet(book / "policies.parquet"), factors_of(book)
        size = round(CLAIMS / rows.claim_count.mean())
        orders = [random.permutation(len(rows)) for _ in range(SAMPLES)]
        splits = [(rows.iloc[each[:size]], rows.iloc[each[size : size + MOST_SCORED]]) for each in orders]
        assumptions = book / "assumptions" if (book / "assumptions").exists() else None
        tariff = _built([each for each, _ in splits], factors, folder / "samples.duckdb", assumptions=assumptions)
        ours = [forecasts(_quoted(tariff, number, test[factors])) for number, (_, test) in enumerate(splits)]
        for target in BOTH:
            rates = [[each[target] for each in ours]]
            rates += [[peer(*split, factors, target).rates for split in splits] for peer in PEERS.values()]
            own, *peers = (
                np.array(
                    [100 * explained(*split, target, each).sum() for split, each in zip(splits, model, strict=True)]
                )
                for model in rates
            )
            yield Result("samples", [f"`{name}`", target, *_compared(own, peers, "%")])


def motor(data: Path, folder: Path) -> Iterator[Result]:
    """Each fold is priced by a tariff that was built without it, the choice of model included."""
    policies, claims = (pd.read_csv(data / "motor" / name) for name in ("policies.csv.gz", "claims.csv"))
    factors, key = list(policies.columns[4:]), ["contract_id", "year", "coverage"]
    paid = claims[claims.amount > 0].assign(year=lambda rows: pd.to_datetime(rows.occurrence_date).dt.year)
    totals = paid.groupby(key, as_index=False).agg(claim_count=("amount", "size"), claim_amount=("amount", "sum"))
    rows = policies.drop_duplicates(key).drop(columns="premium").merge(totals, how="left").assign(exposure=1.0)
    rows = rows.fillna({"claim_count": 0, "claim_amount": 0}).assign(fold=pd.factorize(rows.contract_id)[0] % FOLDS)
    splits = [
        (own[own.fold != fold], own[own.fold == fold]) for _, own in rows.groupby("coverage") for fold in range(FOLDS)
    ]
    tariff = _built([fitting.drop(columns="fold") for fitting, _ in splits], factors, folder / "motor.duckdb")
    scored = []
    for number, (fitting, test) in enumerate(splits):
        ours = forecasts(_quoted(tariff, number, test[factors]))
        scored.append(test.assign(**{each: 100 * explained(fitting, test, each, ours[each]) / FOLDS for each in BOTH}))
    for coverage, own in pd.concat(scored).groupby("coverage"):
        leads = (lead(own.groupby("contract_id")[target].sum().to_numpy()) for target in BOTH)
        yield Result("motor", [coverage, f"{own.claim_count.sum():,.0f}", *leads])


def surfaces(data: Path, folder: Path) -> Iterator[Result]:
    cases = [(surface, size) for surface in SURFACES for size in SEEDS_BY_SIZE]
    keys = [(*case, SEED + seed) for case in cases for seed in range(SEEDS_BY_SIZE[case[1]])]
    books = [made_up(*key).drop(columns="true_frequency") for key in keys]
    tariffs = [
        _built(books, FACTORS, folder / f"surfaces_{number}.duckdb", settings=settings)
        for number, settings in enumerate([{}, {"tariff_detail": 5}])
    ]
    for surface, size in cases:
        test = made_up(surface, 50_000, SEED - 1)
        truth, gaps, departures = test.assign(claim_count=test.true_frequency * test.exposure), [], []
        for number in (number for number, key in enumerate(keys) if key[:2] == (surface, size)):
            rates = [_quoted(each, number, test[FACTORS]).prior_frequency.to_numpy() for each in tariffs]
            rates += [peer(books[number], test, FACTORS, "frequency").rates for peer in PEERS.values()]
            gaps.append([1000 * deviances(truth, "frequency", each).sum() / truth.claim_count.sum() for each in rates])
            departures.append(np.abs(rates[0] / rates[0].mean() - 1).max())
        usual, finest, *peers = np.transpose(gaps)
        cells = [surface, f"{size:,}", *_compared(usual, peers, "", -1), f"{finest.mean():.2f}"]
        yield Result("surfaces", cells, "furthest from flat: " + ", ".join(f"{each:.1%}" for each in departures))
