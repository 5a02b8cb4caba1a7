"""A rebuild in which only late assumptions changed keeps the tables that do not depend on them."""

import shutil
from pathlib import Path

from ratehouse import warehouse
from ratehouse.building.graph import Graph
from ratehouse.building.held_files import write_ahead_log
from ratehouse.errors import BadInput

# The rest shape the experience, on which everything depends.
LATE_ASSUMPTIONS = {
    "loadings",
    "relativity_overrides",
    "current_tariff",
    "scale_levels",
    "scale_moves",
    "risk_types",
    "yield_curve",
}
# Every model waits for the checks, and none reads them.
CHECKS = "assumption_checks"


def reuse(target: Path, built: Path, facts: list[list[str]]) -> set[str] | None:
    """If the target can be built on, copies it to `built` and returns the assumptions that changed."""
    try:
        with warehouse.open_warehouse(target) as connection:
            stored = connection.execute("select kind, name, value from build_info").fetchall()
            compared = ("input_hash", "assumption_hash", "fingerprint")
            old, new = ({tuple(fact) for fact in each if fact[0] in compared} for each in (stored, facts))
            changed = {name for _, name, _ in old ^ new}
            if not (changed and changed <= LATE_ASSUMPTIONS and is_as_published(target)):
                return None
            shutil.copyfile(target, built)
    except BadInput:
        return None
    return changed


def is_as_published(path: Path) -> bool:
    """Publication sets a file's time to a whole second.

    Any later write, such as a table edited by hand, undoes that.
    """
    return path.stat().st_mtime_ns % 1_000_000_000 == 0 and not write_ahead_log(path.resolve()).exists()


def nodes_to_redo(graph: Graph, changed: set[str]) -> set[str]:
    redone = set(changed)
    while more := {name for name, node in graph.items() if set(node.parents) & (redone - {CHECKS})} - redone:
        redone |= more
    # Views are not kept in a warehouse.
    return redone | {name for name, node in graph.items() if node.is_view or "summary" in node.tags}
