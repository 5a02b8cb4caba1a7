"""The work on one warehouse: its decisions, the steps that led to them, and a draft that outlives the page."""

import hashlib
import json
import threading
from contextlib import suppress
from pathlib import Path
from typing import Any

from ratehouse.books import project
from ratehouse.errors import BadInput
from ratehouse.intake.layout import header_key
from ratehouse.system.scratch import replacing
from ratehouse.system.shell import as_argument
from ratehouse.warehouse import Row
from ratehouse.web.editor import files, views
from ratehouse.web.editor.preview import Preview, Refused
from ratehouse.web.editor.stored_book import DECISIONS, LIMITS, read_book

MOST_STEPS = 200


class Conflict(Exception):
    """The work has moved on elsewhere."""


class Session:
    saved: Row
    """As the files have the decisions, or else as the warehouse was built."""

    def __init__(self, path: Path, folder: Path | None) -> None:
        self.path, self.book, self.lock = path, read_book(path), threading.Lock()
        self.folder, self.preview = (folder or self.book.folder).resolve(), Preview(self.book)
        key = hashlib.sha256(f"{path.resolve()}\n{self.folder}".encode()).hexdigest()[:20]
        self._draft_path, self.revision = project.cache_directory() / f"draft-{key}.json", 0
        self._read_files()
        self.steps, self.step = [self.saved], 0
        with suppress(OSError, ValueError, KeyError, Refused):
            draft = json.loads(self._draft_path.read_text(encoding="utf-8"))
            self.preview.of(draft["steps"][draft["step"]])
            self.steps, self.step, self._seen = draft["steps"], draft["step"], draft["seen"]
        try:
            self.outcome = self.preview.of(self.decisions)
        except Refused as refusal:
            raise BadInput("\n".join(refusal.args)) from None

    @property
    def decisions(self) -> Row:
        return self.steps[self.step]

    @property
    def changed_files(self) -> list[str]:
        """Since this work began from them."""
        return [f"{name}.csv" for name, now in files.fingerprints(self.folder).items() if now != self._seen[name]]

    def change(self, given: Any) -> None:
        """A step may leave problems, as on the way to a target. One that adds an edit may add none of its own."""
        outcome = self.preview.of(decisions := _cleaned(given))
        is_added = decisions["tariff_edits"][:-1] == self.decisions["tariff_edits"] and decisions["tariff_edits"]
        if is_added and (own := outcome.edit_problems.get(len(decisions["tariff_edits"]))):
            raise Refused(own)
        self.steps = [*self.steps[: self.step + 1][-MOST_STEPS:], decisions]
        self.step, self.outcome = len(self.steps) - 1, outcome
        self._keep()

    def move(self, steps: int) -> None:
        self.step = min(max(self.step + steps, 0), len(self.steps) - 1)
        self.outcome = self.preview.of(self.decisions)
        self._keep()

    def save(self) -> None:
        if self.outcome.problems:
            raise Refused("A build would stop, so nothing was saved.", *self.outcome.problems)
        if changed := self.changed_files:
            raise Conflict(
                f"{' and '.join(changed)} changed meanwhile, so nothing was saved. Read the files again, and then "
                "Undo shows your own work, to save over them if you choose."
            )
        for name in (each for each in DECISIONS if self.decisions[each] != self.saved[each] or not self._seen[each]):
            files.write_decisions(self.folder, name, self.decisions[name])
        self._seen, self.saved = files.fingerprints(self.folder), self.decisions
        self._keep()

    def read_again(self) -> None:
        self._read_files()
        self.change(self.saved | {"limits": self.decisions["limits"]})

    def state(self, coverage: str | None, term: str | None) -> Row:
        edited = next((each for each in self.outcome.edited if each.coverage.name == coverage), None)
        edited = edited or max(self.outcome.edited, key=lambda each: each.prices["pure_premium"].sum())
        terms = views.terms_of(edited)
        term = term if term in terms else next(iter(terms), None)
        limits = {name: each for name, each in self.decisions["limits"].items() if each is not None}
        flags = "".join(f" {name}={each}" for name, each in limits.items()) if len(limits) > 1 else ""
        return views.plain(
            {
                "name": self.path.name,
                "folder": str(self.folder),
                "flags": f"--assumptions {as_argument(self.folder)}" + f" --set{flags}" * bool(flags),
                "revision": self.revision,
                "decisions": self.decisions,
                "is_saved": all(self.decisions[name] == self.saved[name] for name in DECISIONS),
                "changed_files": self.changed_files,
                "can_undo": self.step > 0,
                "can_redo": self.step < len(self.steps) - 1,
                "problems": self.outcome.problems,
                "impact": views.impact(self.outcome, self.preview),
                "coverage": edited.coverage.name,
                "is_held": edited.is_held,
                "has_tariff": edited.coverage.in_force is not None,
                "terms": [{"name": name, "is_edited": bool(each and each.changes)} for name, each in terms.items()],
                "term": term,
                "chart": None if term is None else views.chart(edited, terms[term]),
            }
        )

    def _read_files(self) -> None:
        self._seen = files.fingerprints(self.folder)
        self.saved = _cleaned(self.book.decisions | files.read_decisions(self.folder))

    def _keep(self) -> None:
        """Only work that is not saved needs a draft."""
        self.revision += 1
        if self.decisions == self.saved and self.step == len(self.steps) - 1:
            self._draft_path.unlink(missing_ok=True)
            return
        with replacing(self._draft_path) as unfinished:
            draft = {"steps": self.steps, "step": self.step, "seen": self._seen}
            unfinished.write_text(json.dumps(draft), encoding="utf-8")


def _cleaned(given: Any) -> Row:
    """Cells are text or None, as in the files."""
    try:
        tables = {
            name: [
                {
                    column: header_key(text) if column in ("action", "basis") else text
                    for column, cell in row.items()
                    if (text := files.as_text(cell))
                }
                for row in given[name]
            ]
            for name in DECISIONS
        }
        limits = {name: given["limits"][name] for name in LIMITS}
        limits |= {name: float(limits[name]) for name in LIMITS[:2] if limits[name] is not None}
    except (KeyError, TypeError, ValueError, AttributeError):
        raise Refused("The request is not a list of edits, a list of targets and the limits.") from None
    return tables | {"limits": limits}
