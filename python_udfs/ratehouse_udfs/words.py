"""Figures in a sentence."""

from collections.abc import Sequence


def percent(value: float | None, signed: bool = False) -> str:
    return "-" if value is None else f"{round(value, 3) + 0:{'+' if signed else ''}.1%}"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def listed(words: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
