"""Timing, memory, and a row of the page."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

Outcome = TypeVar("Outcome")
RATEHOUSE = [sys.executable, "-m", "ratehouse"]


@dataclass(frozen=True)
class Result:
    table: str
    cells: list[str]
    profile: str = ""
    """For whoever runs the benchmark. It is not on the page."""


@dataclass(frozen=True)
class Run:
    seconds: float
    gigabytes: float
    output: str


def command(*arguments: object, cwd: Path | None = None, **environment: str) -> Run:
    """Wall time and peak resident memory of a process."""
    # A small launcher, since on Linux a child's peak starts from its parent's size.
    launcher = (
        "import resource, subprocess, sys; status = subprocess.call(sys.argv[1:]); "
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss); sys.exit(status)"
    )
    start = time.perf_counter()
    done = subprocess.run(
        [sys.executable, "-S", "-c", launcher, *map(str, arguments)],
        cwd=cwd,
        env=os.environ | environment,
        capture_output=True,
        text=True,
    )
    if done.returncode:
        raise RuntimeError(done.stdout[-1000:] + done.stderr[-3000:])
    *output, peak = done.stdout.splitlines()
    return Run(
        time.perf_counter() - start, int(peak) * (1 if sys.platform == "darwin" else 1024) / 1e9, "\n".join(output)
    )


def median_run(runs: Sequence[Run]) -> Run:
    return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]


def best_of(times: int, work: Callable[[], Outcome]) -> tuple[float, Outcome]:
    seconds = []
    for _ in range(times):
        start = time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - start)
    return min(seconds), result


def duration(seconds: float) -> str:
    return f"{seconds:.0f} s" if seconds >= 10 else f"{seconds:.2g} s"


def against(peer: str, ours: float, theirs: float) -> str:
    return f"{ours / theirs:.{1 if ours > theirs else 2}f} × {peer} ({duration(theirs)})"


def timed(table: str, work: str, run: Run, *comparisons: str, profile: str = "") -> Result:
    return Result(table, [work, duration(run.seconds), f"{run.gigabytes:.1f} GB", "; ".join(comparisons)], profile)


def kernel(work: str, ours: float, peer: str, theirs: float) -> Result:
    return Result("kernels", [work, duration(ours), f"{peer}, {duration(theirs)}", f"{theirs / ours:.0f}"])


def growth(work: str, of_a_tenth: float, seconds: float) -> Result:
    return Result("kernels", [work, duration(seconds), f"a tenth of them, {duration(of_a_tenth)}", ""])
