"""Private motor books: accuracy on their test files beside LightGBM, and the time and memory of a build."""

import io
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from sklearn.metrics import mean_tweedie_deviance

from benchmarks.boosted_trees import TWEEDIE_POWER, observed
from benchmarks.builds import profile
from benchmarks.measures import RATEHOUSE, Result, Run, against, command, timed

POWERS = {"frequency": 1, "severity": 2, "pure_premium": TWEEDIE_POWER}
MILLION = 1_000_000


def built(book: Path, folder: Path) -> Run:
    flags = ["--policies", book / "policies.parquet", "--factors", (book / "factors.txt").read_text().strip()]
    flags += ["--assumptions", book / "assumptions"] * (book / "assumptions").exists()
    return command(*RATEHOUSE, "build", *flags, "-o", folder / f"{book.name}.duckdb")


def quoted(book: Path, folder: Path, test: pd.DataFrame) -> dict[str, np.ndarray]:
    test[(book / "factors.txt").read_text().strip().split(",")].to_csv(folder / "prospects.csv", index=False)
    flags = ["--file", folder / "prospects.csv", "--format", "csv", "--unknown-levels", "average"]
    run = command(*RATEHOUSE, "quote", folder / f"{book.name}.duckdb", *flags)
    quotes = pd.read_csv(io.StringIO(run.output)).sort_values("contract_id", ignore_index=True)
    premium = (quotes.pure_premium / quotes.coefficient).to_numpy()
    frequency = quotes.prior_frequency.to_numpy()
    return {"frequency": frequency, "severity": premium / frequency, "pure_premium": premium}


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
    for name in ("belgium", "game_2015"):
        book = data / "retail" / name
        fitting, test = (pd.read_parquet(book / f"{part}.parquet") for part in ("policies", "test"))
        build, tuning = built(book, folder), {}
        for target, forecast in quoted(book, folder, test).items():
            tuning[target] = command(
                sys.executable, "-m", "benchmarks.boosted_trees", book, target, folder / "trees.npy"
            ).seconds
            scores = (_explained(fitting, test, target, each) for each in (forecast, np.load(folder / "trees.npy")))
            yield Result("accuracy", [f"`{name}`", target.replace("_", " "), *(f"{each:.3%}" for each in scores)])
        both = tuning["frequency"] + tuning["severity"]
        trees = against("tuning LightGBM's frequency and severity", build.seconds, both)
        yield timed("builds", f"`{name}`, {len(fitting):,} risks", build, trees, profile=profile(build))


def million_risks(data: Path, folder: Path) -> Iterator[Result]:
    runs = []
    for contracts in (MILLION // 10, MILLION):
        book = folder / f"private_{contracts}"
        shape = ["--contracts", contracts, "--factors", 20, "--places", 10_000]
        advice = command(*RATEHOUSE, "simulate", "--book", "private", *shape, "-o", book).output
        flags = advice.split("Next: ratehouse ")[1].split()
        runs.append(command(*RATEHOUSE, *flags, cwd=book))
    work = "A million simulated risks, with 20 factors and 10,000 places"
    tenth = against("a tenth of the risks", runs[1].seconds, runs[0].seconds)
    yield timed("builds", work, runs[1], tenth, profile=profile(runs[1]))
