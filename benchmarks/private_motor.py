"""Private motor books: accuracy on their test files beside boosted trees, and the time and memory of a build."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import pandas as pd

import ratehouse
from benchmarks.builds import profile
from benchmarks.measures import RATEHOUSE, Result, Run, against, command, duration, timed
from benchmarks.peers import PEERS, Forecast, Peer
from benchmarks.scores import TARGETS, deviances, explained, forecasts, lead

MILLION = 1_000_000


def factors_of(book: Path) -> list[str]:
    return (book / "factors.txt").read_text().strip().split(",")


def built(book: Path, folder: Path) -> Run:
    flags = ["--policies", book / "policies.parquet", "--factors", ",".join(factors_of(book))]
    flags += ["--assumptions", book / "assumptions"] * (book / "assumptions").exists()
    return command(*RATEHOUSE, "build", *flags, "-o", folder / f"{book.name}.duckdb")


def against_peers(
    book: Path, warehouse: Path, build: Run, peers: dict[str, Peer], targets: Sequence[str]
) -> tuple[list[Result], dict[tuple[str, str], Forecast]]:
    """Rows of the page, and the forecasts by peer and target."""
    fitting, test = (pd.read_parquet(book / f"{part}.parquet") for part in ("policies", "test"))
    factors, tariff = factors_of(book), ratehouse.open(warehouse)
    ours = forecasts(tariff.quote(test[factors], unknown_levels="average"))
    theirs = {(name, each): peer(fitting, test, factors, each) for name, peer in peers.items() for each in targets}
    results = []
    for target in targets:
        own = 100 * explained(fitting, test, target, ours[target])
        cells = [f"`{book.name}`", target.replace("_", " "), f"{own.sum():.3f}%"]
        for name in PEERS:
            if name in peers:
                other = 100 * explained(fitting, test, target, theirs[name, target].rates)
                cells += [
                    f"{other.sum():.3f}%",
                    lead(pd.Series(own - other).groupby(test.contract_id).sum().to_numpy()),
                ]
            else:
                cells += ["", ""]
        means = (deviances(test, target, each).mean() for each in (ours[target], theirs["t-boost", target].rates))
        results.append(Result("accuracy", cells, "mean deviance × 100: " + ", ".join(f"{100 * x:.3f}" for x in means)))
    rows, boosted = tariff.table("rate_tables").target.eq("frequency").sum(), theirs["t-boost", "frequency"]
    sizes = [f"`{book.name}`", f"{rows:,}", f"{boosted.rows:,}", duration(build.seconds), duration(boosted.seconds)]
    return [*results, Result("sizes", sizes)], theirs


def private_books(data: Path, folder: Path) -> Iterator[Result]:
    for name in ("belgium", "game_2015"):
        book = data / "retail" / name
        build = built(book, folder)
        results, theirs = against_peers(book, folder / f"{name}.duckdb", build, PEERS, TARGETS)
        yield from results
        both = theirs["LightGBM", "frequency"].seconds + theirs["LightGBM", "severity"].seconds
        trees = against("tuning LightGBM's frequency and severity", build.seconds, both)
        risks = len(pd.read_parquet(book / "policies.parquet", columns=["exposure"]))
        yield timed("builds", f"`{name}`, {risks:,} risks", build, trees, profile=profile(build))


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
