"""What a cell was before it became text. A mark is an invisible first character, and never leaves the intake."""

import math
from datetime import date, datetime
from decimal import Decimal
from numbers import Real

from ratehouse.databases.sql_text import literal

# A number that had a type, which no setting for text may touch.
TYPED = "\u2063"
# A spreadsheet's error, or its formula without a stored value.
FAULT = "\u2062"
# In a text file, #N/A is one of the ways to write "no value".
ERROR_TEXT = r"^#(DIV/0!|VALUE!|REF!|NAME\?|NUM!|NULL!|SPILL!|CALC!|WERT!|BEZUG!|ZAHL!|VALEUR!|NOM\?|NOMBRE!)$|^#{4,}$"


def cell_text(cell: object) -> str:
    if isinstance(cell, str):
        return cell
    if isinstance(cell, float):
        return "" if math.isnan(cell) else str(int(cell)) if abs(cell) < 1e38 and cell.is_integer() else str(cell)
    if isinstance(cell, Decimal):
        is_whole = cell.is_finite() and cell == cell.to_integral_value()
        return "" if cell.is_nan() else format(cell.to_integral_value() if is_whole else cell, "f")
    if isinstance(cell, datetime) and cell.tzinfo:
        return cell.isoformat()
    if isinstance(cell, bytes | bytearray | memoryview):
        try:
            return bytes(cell).decode()
        except UnicodeError:
            return bytes(cell).hex()
    return "" if cell is None else cell.isoformat()[:10] if isinstance(cell, date) else str(cell)


def marked_text(cell: object) -> str:
    text = cell_text(cell)
    return TYPED + text if isinstance(cell, Real | Decimal) and "." in text else text


def unmarked(column: str) -> str:
    return f"ltrim({column}, {literal(TYPED + FAULT)})"


def fault_check(name: str, column: str) -> str:
    """The branches of a `case` that name a faulty cell."""
    start = f"""{literal(f'{name}: "')} || {unmarked(column)}"""
    return (
        f"when starts_with({column}, {literal(FAULT + '=')}) "
        f"""then {start} || '" is a formula with no stored value (open the workbook, and save it again)' """
        f"when starts_with({column}, {literal(FAULT)}) "
        f"or (starts_with({column}, '#') and regexp_matches({column}, {literal(ERROR_TEXT)})) "
        f"""then {start} || '" is an error of the spreadsheet'"""
    )
