"""Figures and tables for a terminal. Users' text is never read as markup or as an escape code."""

import re
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal


def printable(text: object) -> str:
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", str(text))


def figure(value: object) -> str:
    if isinstance(value, float | Decimal):
        value = float(value)
        return f"{value:,.0f}" if abs(value) >= 10_000 else f"{value:,.2f}" if abs(value) >= 10 else f"{value:.4g}"
    return "" if value is None else printable(value).replace("\n", " ")


def amount(value: float | None, decimals: int = 0) -> str:
    return "-" if value is None else f"{round(value, decimals) + 0:,.{decimals}f}"


def with_interval(row: Mapping[str, float | None], ratio: str) -> str:
    """Such as 0.93 (0.88 to 0.98), from a column and its `_lower` and `_upper`."""
    value, lower, upper = (row[ratio + end] for end in ("", "_lower", "_upper"))
    return amount(value, 2) + ("" if lower is None or upper is None else f" ({lower:.2f} to {upper:.2f})")


def table(headers: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Columns of figures are aligned right."""
    cells = [[figure(value) for value in row] for row in rows]
    columns = list(zip(map(figure, headers), *cells, strict=True))
    is_text = [any(re.search(r"[^\W\d_e]", cell.replace(" to ", "")) for cell in column[1:]) for column in columns]
    widths = [max(map(len, column)) for column in columns]
    lines = [list(map(figure, headers)), ["-" * width for width in widths], *cells]
    return "\n".join(
        "  ".join(
            cell.ljust(width) if left else cell.rjust(width)
            for cell, width, left in zip(line, widths, is_text, strict=True)
        ).rstrip()
        for line in lines
    )
