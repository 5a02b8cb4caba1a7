"""Timing, memory, and a row of the page."""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

Outcome = TypeVar("Outcome")
RATEHOUSE = [sys.executable, "-m", "ratehouse"]


@dataclass(frozen=True)
class Result:
    work: str
    target: str
    measured: str
    met: bool | None
    detail: str = ""
    """Printed under the table."""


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


def best_of(times: int, work: Callable[[], Outcome]) -> tuple[float, Outcome]:
    seconds = []
    for _ in range(times):
        start = time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - start)
    return min(seconds), result


def faster(work: str, ours: float, theirs: float, target: float) -> Result:
    return Result(
        work,
        f"{target:g}× faster",
        f"{theirs / ours:.3g}× ({ours:.3g} s against {theirs:.3g} s)",
        theirs / ours >= target,
    )


def within(work: str, ours: float, floor: float, target: float, detail: str = "") -> Result:
    return Result(
        work,
        f"at most {target:g}×",
        f"{ours / floor:.2f}× ({ours:.3g} s against {floor:.3g} s)",
        ours / floor <= target,
        detail,
    )


def under(work: str, value: float, limit: float, unit: str) -> Result:
    return Result(work, f"under {limit:g} {unit}", f"{value:.2f} {unit}", value < limit)
