"""Derived factors as cell formulas. They restate `macros/inputs/derived_factors.sql`, and dates are yyyymmdd."""

from collections.abc import Mapping
from typing import Any

from ratehouse.presentations.exports.rate_formulas import number_in


def day_number(date: str) -> str:
    return f"(YEAR({date})*10000+MONTH({date})*100+DAY({date}))"


def date_in(cell: str) -> str:
    """A date, a year, or text such as 1990-03-31. Any other text is #N/A."""
    digits = f'SUBSTITUTE({cell},"-","")'
    is_written = f'AND(LEN({cell})=10,MID({cell},5,1)="-",LEN({digits})=8,ISNUMBER(VALUE({digits})))'
    number = f"IF({cell}<2200,{cell}*10000+101,IF({cell}>19000000,{cell},{day_number(cell)}))"
    return f'IF({cell}="","",IF(ISNUMBER({cell}),{number},IF({is_written},VALUE({digits}),NA())))'


def read_as(kind: str, cell: str) -> str:
    """The number in a cell, or the empty text."""
    if kind == "number":
        return f'IF({cell}="","",IF({number_in(cell)}="",NA(),{number_in(cell)}))'
    return date_in(cell) if kind == "date" else number_in(cell)


def derived(rule: Mapping[str, Any], texts: list[str], numbers: list[str], day: str, otherwise: str) -> str:
    """From the cells of the rule's inputs, as typed and as numbers. `otherwise` is for inputs that are empty."""
    first, second = [*numbers, repr(rule["number"])][:2]
    has_both = f"COUNT({first},{second})=2"
    match rule["function"]:
        case "prefix":
            return f'IF(OR({texts[0]}="",{texts[0]}="unknown"),{otherwise},LEFT({texts[0]},{int(rule["number"])}))'
        case "years_since":
            end, latest = (second, second) if numbers[1:] else (day_number(day), day_number(f"{day}+31"))
            is_impossible = f"OR({first}>{latest},{latest}-{first}>=1210000)"
            result = f"IF({is_impossible},NA(),MAX(0,INT(({end}-{first})/10000)))"
            is_known = "AND(" + ",".join(f'{each}<>""' for each in numbers) + ")"
            return f"IF({is_known},{result},{otherwise})"
        case "ratio":
            result = f"IF({second}=0,{otherwise},ROUND({first}/{second},9))"
        case "difference":
            result = f"ROUND({first}-{second},9)"
        case function:
            result = f"{'MIN' if function == 'least' else 'MAX'}({first},{second})"
            has_both = f"COUNT({first},{second})>0"
    # Counting passes over an error, so the sum is there to carry it.
    return f"IF(0*SUM({','.join(numbers)})+({has_both}),{result},{otherwise})"
