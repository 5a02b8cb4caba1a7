"""What happened is a code and its figures. The catalogue turns those into a sentence, here and nowhere else."""

import json
import re
from dataclasses import dataclass
from string import Formatter
from typing import Any

import numpy as np

from ratehouse_udfs.notes.catalogue import PLACES, RANKS, SENTENCES, SUBJECTS, committee
from ratehouse_udfs.words import counted, percent

TYPES = {"number": "a number", "integer": "a whole number", "date": "a date", "boolean": "yes or no"}


class Note(str):
    """A sentence that knows its code."""

    code: str


def noted(code: str, **figures: object) -> Note:
    return _with_code(_Wording().format(SENTENCES[code], **figures), code)


def joined(*notes: Note | None) -> Note | None:
    found = [each for each in notes if each]
    return _with_code("; ".join(found), ",".join(each.code for each in found)) if found else None


codes_of = np.frompyfunc(lambda note: getattr(note, "code", None), 1, 1)


@dataclass(frozen=True)
class Said:
    """A note that a model wrote, in words."""

    code: str
    message: str
    cause: str
    """The message without the row's own value, so that rows can be counted by it."""
    kind: str | None
    topic: str | None
    subject: str | None
    """What tells it from other notes of its code."""
    rank: int
    """Its place in the catalogue."""
    is_aside: bool
    plain_message: str | None
    """For a committee, if it bears on a price."""
    stake: float | None
    """The money that it is about, where the note has that."""
    share: float | None
    """Or else the share of the cost of its `coverage`."""
    coverage: str | None


def said(note: str) -> Said:
    """`note` is what the macro of that name writes: JSON, with a `code` beside the figures."""
    figures = json.loads(note)
    code, wording = figures["code"], _Wording()
    kind, topic = PLACES.get(code, (None, None))
    return Said(
        code,
        wording.format(SENTENCES[code], **figures),
        _Wording(shows_values=False).format(SENTENCES[code], **figures),
        kind,
        topic and wording.format(topic, **figures),
        wording.format(SUBJECTS[code], **figures) if code in SUBJECTS else None,
        RANKS[code],
        bool(figures.get("is_aside")),
        wording.format(plain, **figures) if kind and (plain := committee.NOTES.get(code, SENTENCES[code])) else None,
        figures.get("stake"),
        committee.SHARES[code](figures) if code in committee.SHARES else None,
        figures.get("coverage"),
    )


def _with_code(sentence: str, code: str) -> Note:
    note = Note(sentence)
    note.code = code
    return note


@dataclass
class _Wording(Formatter):
    """The styles that may follow a figure's name in the catalogue."""

    shows_values: bool = True

    def format_field(self, value: Any, format_spec: str) -> str:
        if "|" in format_spec:
            return format_spec.split("|")[value != 1]
        match format_spec.split():
            case ["book"]:
                return "the book" if value == "all" else value
            case ["in"]:
                return "" if value == "all" else f" in {value}"
            case ["words"]:
                return value.replace("_", " ")
            case ["type"]:
                return TYPES.get(value, "text")
            case ["whole"]:
                return f"{round(value):,}"
            case ["percent" | "signed" as style]:
                return percent(value, signed=style == "signed" and round(value, 3) > 0)
            case ["counted", *noun]:
                return counted(round(value), " ".join(noun))
            case ["some", things, *style]:
                example = self.format_field(value["example"], "".join(style))
                return example if value["count"] == 1 else f"{value['count']:,} {things} (such as {example})"
            case ["shares"]:
                shares = sorted((each["name"], each["share"]) for each in value if each["share"])
                return ", ".join(f"{name} {percent(share)}" for name, share in shares)
            case ["note"]:
                return said(value).message if value else ""
            case ["value"]:
                return f' "{value}"' * self.shows_values
            case ["reading"]:
                # The readers of files quote the cell that they could not read.
                return value if self.shows_values else re.sub(r'(?s) ".*"', "", value)
        return format(value, format_spec)
