"""A build's progress, in a terminal or a notebook. A log or a pipe gets none."""

import html
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from ratehouse.building.dbt_runs import Follow

SECONDS_BETWEEN_UPDATES = 0.25


@contextmanager
def progress(steps: int, is_shown: bool) -> Iterator[Follow]:
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if is_shown and hasattr(shell, "kernel"):
        yield from _in_notebook(steps)
    elif is_shown and sys.stderr and sys.stderr.isatty():
        yield from _in_terminal(steps)
    else:
        yield lambda name: None


def _in_terminal(steps: int) -> Iterator[Follow]:
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

    columns = BarColumn(), MofNCompleteColumn(), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("", total=steps)
        yield lambda name: bar.update(task, description=name) if name else bar.advance(task)


def _in_notebook(steps: int) -> Iterator[Follow]:
    """Plain HTML, which needs no widgets."""
    from IPython.display import HTML, display

    done, shown_at = 0, 0.0

    def bar(text: str) -> HTML:
        return HTML(f'<progress value="{done}" max="{steps}"></progress> {done} of {steps} steps{html.escape(text)}')

    def follow(name: str | None) -> None:
        nonlocal done, shown_at
        done += name is None
        if name and time.monotonic() > shown_at + SECONDS_BETWEEN_UPDATES:
            shown_at = time.monotonic()
            handle.update(bar(f": {name}"))

    handle = display(bar(""), display_id=True)
    try:
        yield follow
    finally:
        handle.update(bar(""))
