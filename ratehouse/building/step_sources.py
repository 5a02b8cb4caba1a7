"""The settings and inputs that each model or test reads, found in its source and in that of its macros.

A name counts wherever it stands in quotes, so the error is on the side of too many. For this to hold, no name is
ever put together from parts, which a test checks.
"""

import re

from ratehouse.books import project

MACRO = re.compile(r"(?s){%-? macro (?:duckdb__|default__)?(\w+)(.*?){%-? endmacro")
QUOTED = re.compile(r"""(?<=['"])\w+(?=['"])""")
OPENED_INPUT = re.compile(r"(?:open_input|input_query)\('(\w+)'\)")


def names_read() -> dict[str, set[str]]:
    macros: dict[str, str] = {}
    steps = {}
    for path in (each for each in project.source_files() if each.suffix == ".sql"):
        text = path.read_text(encoding="utf-8")
        if not path.is_relative_to(project.DIRECTORY / "macros"):
            steps[path.stem] = text
        for name, body in MACRO.findall(text):
            macros[name] = macros.get(name, "") + body
    calls = {name: _called(body, macros) for name, body in macros.items()}
    own_names = {name: _names(body) for name, body in macros.items()}
    found = {}
    for step, text in steps.items():
        used = _called(text, macros)
        while more := {callee for name in used for callee in calls[name]} - used:
            used |= more
        found[step] = _names(text).union(*(own_names[name] for name in used))
    return found


def _called(text: str, macros: dict[str, str]) -> set[str]:
    return set(re.findall(r"(\w+)\(", text)) & macros.keys()


def _names(text: str) -> set[str]:
    return set(QUOTED.findall(text)) & project.schema()["settings"].keys() | set(OPENED_INPUT.findall(text))
