"""A rebuild starts from the last warehouse, and redoes only what depends on the change.

The graph gives the steps that may be affected. Among them, the materialization then keeps each table whose parents
came out as they were: see macros/engines/duckdb_rebuild.sql.
"""

import hashlib
import json
import shutil
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import duckdb

from ratehouse import warehouse
from ratehouse.books import project
from ratehouse.books.book import Book
from ratehouse.building import facts
from ratehouse.building.graph import Graph
from ratehouse.building.held_files import write_ahead_log
from ratehouse.building.publication import STORAGE
from ratehouse.building.step_sources import names_read
from ratehouse.errors import BadInput
from ratehouse.presentations.display import listed

COMPARED = ("fingerprint", "input_hash", "assumption_hash", "setting_hash")
JOURNAL = "main_internal.redone_steps"


@dataclass(frozen=True)
class Plan:
    stale: set[str]
    """The steps that read a change themselves."""
    steps: set[str]
    """Those, all that may follow from them, and the views that they read."""


def fingerprints(book: Book) -> list[list[str]]:
    """For `build_info`, beside the hashes of the inputs and the assumptions."""
    specs = project.schema()["settings"]
    code_and_shape = [project.content_hash(), facts.kernel_hash(), sorted(book.inputs), book.parts]
    # What a reading setting changes shows in the hash of what was read.
    given = {name: value for name, value in book.settings.items() if not specs[name].get("reading")}
    return [
        ["fingerprint", "code_and_shape", _hash(code_and_shape)],
        *(["setting_hash", name, _hash(value)] for name, value in given.items()),
    ]


def reuse(target: Path, built: Path, build_facts: list[list[str]]) -> set[str] | None:
    """If the target can be built on, copies it to `built` and returns the names of what changed."""
    try:
        with warehouse.open_warehouse(target) as connection:
            stored = connection.execute("select kind, name, value from build_info").fetchall()
            old, new = ({tuple(fact) for fact in each if fact[0] in COMPARED} for each in (stored, build_facts))
            if any(kind == "fingerprint" for kind, _, _ in old ^ new) or not is_as_published(target):
                return None
            shutil.copyfile(target, built)
    except BadInput:
        return None
    return {name for _, name, _ in old ^ new}


def is_as_published(path: Path) -> bool:
    """Publication sets a file's time to a whole second.

    Any later write, such as a table edited by hand, undoes that.
    """
    return path.stat().st_mtime_ns % 1_000_000_000 == 0 and not write_ahead_log(path.resolve()).exists()


def plan(graph: Graph, changed: set[str]) -> Plan:
    reads = names_read()
    stale = {
        name
        for name, node in graph.items()
        if changed & {*node.parents, *reads.get(name, ())} - graph.keys() or "summary" in node.tags
    }
    steps, gates = set(stale), {name for name, node in graph.items() if node.is_gate}
    while more := {name for name, node in graph.items() if (steps - gates).intersection(node.parents)} - steps:
        steps |= more
    # A warehouse keeps no views.
    views = {name for name, node in graph.items() if node.is_view}
    while more := {parent for name in steps for parent in graph[name].parents} & views - steps:
        steps |= more
    return Plan(stale, steps)


def start(built: Path, left_out: Iterable[str]) -> None:
    """The empty tables of parts left out go, or the summary would take those parts for built."""
    with duckdb.connect(str(built), config=dict(STORAGE)) as connection:
        connection.execute(f"create table {JOURNAL} (name text, has_changed boolean)")
        for name in left_out:
            connection.execute(f"drop table {name}")


def finish(built: Path, changed: set[str], model_count: int) -> str:
    """Drops the journal, and says what was done."""
    with duckdb.connect(str(built), config=dict(STORAGE)) as connection:
        (redone,) = warehouse.column(connection, f"select count(*) from {JOURNAL}")
        connection.execute(f"drop table {JOURNAL}")
    if not changed:
        return "No input, assumption or setting changed, so only the summary was redone."
    return f"Only {listed(sorted(changed))} changed, so {redone} of {model_count} steps were redone."


def _hash(value: object) -> str:
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()
