"""Private motor books: accuracy on their test files beside LightGBM, and the time and memory of a build."""

import io
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
from sklearn.metrics import mean_tweedie_deviance

from benchmarks.boosted_trees import TWEEDIE_POWER, observed
from benchmarks.builds import fleet_build, profile
from benchmarks.measures import RATEHOUSE, Result, Run, command, under, within

LEAST_EXPLAINED = {"belgium": 0.0390, "game_2015": 0.2280}
POWERS = {"frequency": 1, "severity": 2, "pure_premium": TWEEDIE_POWER}
MILLION = 1_000_000


@cache
def _fleet_seconds(data: Path, folder: Path) -> float:
    # The first run parses the project.
    return [command(*fleet_build(data, folder)).seconds for _ in range(2)][1]


def _built(book: Path, folder: Path) -> Run:
    flags = ["--policies", book / "policies.parquet", "--factors", (book / "factors.txt").read_text().strip()]
    flags += ["--assumptions", book / "assumptions"] * (book / "assumptions").exists()
    return command(*RATEHOUSE, "build", *flags, "-o", folder / f"{book.name}.duckdb")


def _quoted(book: Path, folder: Path, test: pd.DataFrame) -> tuple[Run, dict[str, pd.Series]]:
    test[(book / "factors.txt").read_text().strip().split(",")].to_csv(folder / "prospects.csv", index=False)
    flags = ["--file", folder / "prospects.csv", "--format", "csv", "--unknown-levels", "average"]
    run = command(*RATEHOUSE, "quote", folder / f"{book.name}.duckdb", *flags)
    quotes = pd.read_csv(io.StringIO(run.output)).sort_values("contract_id", ignore_index=True)
    premium = quotes.pure_premium / quotes.coefficient
    return run, {
        "frequency": quotes.prior_frequency,
        "severity": premium / quotes.prior_frequency,
        "pure_premium": premium,
    }


def _explained(fitting: pd.DataFrame, test: pd.DataFrame, target: str, forecast: np.ndarray) -> float:
    """The share of the test deviance, against the fitting file's mean."""
    (past, past_units), (outcome, units) = observed(fitting, target), observed(test, target)
    mean, used = np.average(past[past_units > 0], weights=past_units[past_units > 0]), (units > 0).to_numpy()
    ours, flat = (
        mean_tweedie_deviance(outcome[used], each[used], sample_weight=units[used], power=POWERS[target])
        for each in (forecast, np.full(len(test), mean))
    )
    return 1 - ours / flat


def private_books(data: Path, folder: Path) -> Iterator[Result]:
    fleet = _fleet_seconds(data, folder)
    for name, least in LEAST_EXPLAINED.items():
        book = data / "retail" / name
        fitting, test = (pd.read_parquet(book / f"{part}.parquet") for part in ("policies", "test"))
        build, tuning = _built(book, folder), {}
        quoting, forecasts = _quoted(book, folder, test)
        for target, forecast in forecasts.items():
            tuning[target] = command(
                sys.executable, "-m", "benchmarks.boosted_trees", book, target, folder / "trees.npy"
            ).seconds
            ours, theirs = (
                _explained(fitting, test, target, each) for each in (forecast.to_numpy(), np.load(folder / "trees.npy"))
            )
            has_target = target == "frequency"
            yield Result(
                f"`{name}`: test deviance explained, {target.replace('_', ' ')}",
                f"at least {least:.4f}" if has_target else "none",
                f"{ours:.5f}, against LightGBM's {theirs:.5f}",
                bool(ours >= least) if has_target else None,
            )
        trees = tuning["frequency"] + tuning["severity"]
        measured = f"{build.seconds / trees:.2f}× ({build.seconds:.0f} s against {trees:.0f} s)"
        yield Result("Its whole build, against tuning LightGBM's frequency and severity", "none", measured, None)
        if name == "belgium":
            yield within(
                "Its whole build, against the fleet book's",
                build.seconds,
                fleet,
                5,
                profile(build, "The slowest models of `belgium`"),
            )
            yield under("Its peak memory", build.gigabytes, 2, "GB")
            yield within(
                f"Quoting its {len(test):,} test prospects, against the fleet book's build", quoting.seconds, fleet, 0.5
            )


def fleet_accuracy(data: Path, folder: Path) -> Iterator[Result]:
    _fleet_seconds(data, folder)
    with duckdb.connect(str(folder / "fleet.duckdb"), read_only=True) as built:
        query = """
            select max(validation.deviance) filter (where selected),
                max(validation.deviance) filter (where model = 'poisson_shrunk')
            from model_validation as validation inner join model_fits using (coverage, target, model)
            where target = 'frequency' and scheme = 'folds'
        """
        ours, shrunk = built.execute(query).fetchall()[0]
    yield Result(
        "The fleet book's deviance out of fold",
        "at most that of `poisson_shrunk`",
        f"{ours:.5f} against {shrunk:.5f}",
        ours <= shrunk,
    )


def million_risks(data: Path, folder: Path) -> Iterator[Result]:
    runs = []
    for contracts in (MILLION // 10, MILLION):
        book = folder / f"private_{contracts}"
        shape = ["--contracts", contracts, "--factors", 20, "--places", 10_000]
        advice = command(*RATEHOUSE, "simulate", "--book", "private", *shape, "-o", book).output
        flags = advice.split("Next: ratehouse ")[1].split()
        runs.append(command(*RATEHOUSE, *flags, cwd=book))
    work = "A million simulated risks with 20 factors and 10,000 places, against a tenth of the risks"
    yield within(
        work, runs[1].seconds, runs[0].seconds, 10, profile(runs[1], "The slowest models of the million risks")
    )
    yield under("Its peak memory", runs[1].gigabytes, 4, "GB")
