"""Faults that are the user's to mend, and those that are not."""

from collections.abc import Iterable
from difflib import get_close_matches


class BadInput(Exception):
    """Exit status 2."""


class BuildFailure(Exception):
    """Exit status 1, without a traceback."""


def suggestion(name: str, known: Iterable[str]) -> str:
    close = get_close_matches(name.lower(), list(known), 1)
    return f' Did you mean "{close[0]}"?' if close else ""
