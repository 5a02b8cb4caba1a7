"""Faults that are the user's to mend, and those that are not."""

from collections.abc import Iterable
from difflib import get_close_matches


class RatehouseError(Exception):
    """Its message is the one that the command line prints."""


class BadInput(RatehouseError, ValueError):
    """An input, an assumption or a setting is at fault. The command line exits with 2."""


class BuildFailure(RatehouseError, RuntimeError):
    """A build failed for another cause, such as a full disk. The command line exits with 1."""


def is_machine_fault(error: Exception) -> bool:
    """Such as a full disk, or too little memory. DuckDB's exceptions go by name, since it is slow to import."""
    of_duckdb = ("IOException", "OutOfMemoryException", "TransactionException", "FatalException")
    return isinstance(error, OSError) or any(each.__name__ in of_duckdb for each in type(error).__mro__)


def suggestion(name: str, known: Iterable[str]) -> str:
    close = get_close_matches(name.lower(), list(known), 1)
    return f' Did you mean "{close[0]}"?' if close else ""
