"""Formulas that read the rate tables. None depends on the order of a sheet's rows."""

import re
from collections.abc import Collection, Mapping

from ratehouse.presentations.exports.sheets import Sheet
from ratehouse.warehouse import PREFIXES


def row_of(cell: str, choices: str) -> str:
    """Where the text stands among the choices, by an exact match; #N/A if it is not there."""
    found = f"SUMPRODUCT(EXACT({choices},{cell})*(ROW({choices})-1))"
    return f"IF({found}=0,NA(),{found})"


def translated(formula: str, cells: Mapping[str, str]) -> str:
    """A formula of `macros/pricing`, with each name's cell. A term is a named cell already."""
    known = {"if": "IF", "least": "MIN", "greatest": "MAX", "power": "POWER", "true": "TRUE()", "false": "FALSE()"}
    known |= cells
    return re.sub(r"\b(?!term_)[a-z_]+\d*\b", lambda name: known[name[0]], re.sub(r"\s+", "", formula))


def number_in(cell: str) -> str:
    """To twelve digits, as the macro `without_noise` reads it. Text that is no plain number gives the empty text."""
    value = f"VALUE({cell})"
    rounded = f"IF(OR({value}=0,ABS({value})>=1E+11),{value},ROUND({value},MIN(12,11-INT(LOG10(ABS({value}))))))"
    return f'IF(AND({_is_plain(cell)},ISNUMBER({value})),{rounded},"")'


def level_number(cell: str, number: str, factor_number: int, levels: Sheet) -> str:
    """As the macro `looked_up`: by name, else by the range that holds `number`, else by code. 0 if there is none."""
    own, numbers = f"({levels.range('factor_number')}={factor_number})", levels.range("level_number")
    lower, upper = levels.range("lower_bound"), levels.range("upper_bound")
    named, coded = (
        f'SUMPRODUCT({own}*EXACT({levels.range(column)},{text})*({cell}<>"")*{numbers})'
        for column, text in (("level", cell), ("code", _code_of(cell)))
    )
    holds = (
        f"(ISNUMBER({lower})+ISNUMBER({upper})>0)"
        f"*(1-ISNUMBER({lower})*({lower}>{number}))*(1-ISNUMBER({upper})*({upper}<={number}))"
    )
    ranged = f"IF(ISNUMBER({number}),SUMPRODUCT({own}*{holds}*{numbers}),0)"
    return f"IF({named}>0,{named},IF({ranged}>0,{ranged},{coded}))"


def _code_of(cell: str) -> str:
    """True is true, and 3.0 is 3."""
    point = f'FIND(".",{cell}&".")'
    has_only_zeros = f'AND(LEN({cell})>{point},SUBSTITUTE(MID({cell},{point}+1,99),"0","")="")'
    is_truth = f'OR(LOWER({cell})="true",LOWER({cell})="false")'
    return f"IF({is_truth},LOWER({cell}),IF({has_only_zeros},LEFT({cell},{point}-1),{cell}))"


def _is_plain(cell: str) -> str:
    """Digits, a sign, an exponent and the spreadsheet's own decimal mark. VALUE alone takes 3/4 too, as a date."""
    digits = f'SUMPRODUCT(LEN({cell})-LEN(SUBSTITUTE({cell},{{"0","1","2","3","4","5","6","7","8","9"}},"")))'
    sign = f'(LEFT({cell},1)="-")+(LEFT({cell},1)="+")'
    exponent = f'SUMPRODUCT(1*ISNUMBER(FIND({{"e","e-","e+"}},LOWER({cell}))))'
    return f"AND({digits}>0,{digits}+{sign}+{exponent}+ISNUMBER(FIND(MID(1/2,2,1),{cell}))=LEN({cell}))"


def is_rated(level_numbers: Collection[int], singles: Sheet) -> str:
    """Whether the coverage's price depends on the factor that has these levels."""
    numbers = singles.range("level_number")
    own = f"({singles.range('coverage_number')}=coverage_number)*{singles.range('is_rated')}"
    return f"SUMPRODUCT({own}*({numbers}>={min(level_numbers)})*({numbers}<={max(level_numbers)}))>0"


def relativity(target: str, numbers: str, sheets: dict[str, Sheet]) -> str:
    """The product of the rows that the level numbers in the range `numbers` pick."""
    singles, pairs = sheets["Relativities"], sheets["Pairs"]
    # Counting passes over an error, so the sum is there to carry it.
    logs = [
        f"0*SUM({numbers})",
        f"SUMPRODUCT(({singles.range('coverage_number')}=coverage_number)"
        f"*COUNTIF({numbers},{singles.range('level_number')})*LN({singles.range(f'{target}_relativity')}))",
    ]
    if pairs.rows and target != "excess":
        sides = "*".join(
            f'COUNTIFS({numbers},">="&{pairs.range(f"{side}first_level_number")},'
            f'{numbers},"<="&{pairs.range(f"{side}last_level_number")})'
            for side in PREFIXES
        )
        sign = "=" if target == "frequency" else "<>"
        own = f'({pairs.range("coverage_number")}=coverage_number)*({pairs.range("target")}{sign}"frequency")'
        logs.append(f"SUMPRODUCT({own}*{sides}*LN({pairs.range('relativity')}))")
    return f"EXP({'+'.join(logs)})"


def cell_adjustment(numbers: list[str], adjustments: Sheet) -> str:
    if not adjustments.rows:
        return "1"
    key = '&"-"&'.join(['"k"&coverage_number', *numbers])
    # MATCH fails on a key of over 255 characters, as it does on one that is not there.
    found = f"EXACT({adjustments.range('lookup_key')},{key})"
    return f"(1+SUMPRODUCT({found}*({adjustments.range('frequency_adjustment')}-1)))"


def spot(number: str, level: str, steps: Sheet) -> str:
    """As the macro `matched_rows`: the number if it lies in its level, and else the level's first. 0 for a name."""
    low, high = (f"SUMIFS({steps.range(end)},{steps.range('level_number')},{level})" for end in ("low", "high"))
    return (
        f"IF(ISNUMBER({number}),IF(AND({number}>={low},{number}<{high}),{number},{low}),{low})" if steps.rows else "0"
    )


def edit_relativity(levels: str, spots: str, edits: Sheet) -> str:
    """The two ranges have a cell for each factor."""
    sides = "*".join(
        f'COUNTIFS({levels},">="&{edits.range(f"{side}first_level_number")},'
        f'{levels},"<="&{edits.range(f"{side}last_level_number")},'
        f'{spots},">="&{edits.range(f"{side}low")},{spots},"<"&{edits.range(f"{side}high")})'
        for side in PREFIXES
    )
    return (
        f"EXP(SUMPRODUCT(({edits.range('coverage_number')}=coverage_number)*{sides}*LN({edits.range('multiplier')})))"
    )
