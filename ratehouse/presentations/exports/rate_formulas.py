"""Formulas that read the rate tables. None depends on the order of a sheet's rows."""

from ratehouse.presentations.exports.sheets import Sheet


def row_of(cell: str, choices: str) -> str:
    """Where the text stands among the choices, by an exact match; #N/A if it is not there."""
    found = f"SUMPRODUCT(EXACT({choices},{cell})*(ROW({choices})-1))"
    return f"IF({found}=0,NA(),{found})"


def level_number(cell: str, factor_number: int, levels: Sheet) -> str:
    """Of the level that the cell names, or else that holds its number; #N/A if there is none."""
    own, numbers = f"({levels.range('factor_number')}={factor_number})", levels.range("level_number")
    lower, upper = levels.range("lower_bound"), levels.range("upper_bound")
    named = f'SUMPRODUCT({own}*EXACT({levels.range("level")},{cell})*({cell}<>"")*{numbers})'
    number = f"ROUND(VALUE({cell}),12)"
    holds = (
        f"(ISNUMBER({lower})+ISNUMBER({upper})>0)"
        f"*(1-ISNUMBER({lower})*({lower}>{number}))*(1-ISNUMBER({upper})*({upper}<={number}))"
    )
    ranged = f"SUMPRODUCT({own}*{holds}*{numbers})"
    is_number = f"AND({_is_plain(cell)},ISNUMBER(VALUE({cell})))"
    return f"IF({named}>0,{named},IF({is_number},IF({ranged}>0,{ranged},NA()),NA()))"


def _is_plain(cell: str) -> str:
    """Digits, a sign and the spreadsheet's own decimal mark. VALUE alone takes 3/4 too, as a date."""
    digits = f'SUMPRODUCT(LEN({cell})-LEN(SUBSTITUTE({cell},{{"0","1","2","3","4","5","6","7","8","9"}},"")))'
    return f'AND({digits}>0,{digits}+(LEFT({cell},1)="-")+ISNUMBER(FIND(MID(1/2,2,1),{cell}))=LEN({cell}))'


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
            for side in ("", "second_")
        )
        own = f'({pairs.range("coverage_number")}=coverage_number)*({pairs.range("target")}="{target}")'
        logs.append(f"SUMPRODUCT({own}*{sides}*LN({pairs.range('relativity')}))")
    return f"EXP({'+'.join(logs)})"


def cell_adjustment(numbers: list[str], adjustments: Sheet) -> str:
    if not adjustments.rows:
        return "1"
    key = '&"-"&'.join(['"k"&coverage_number', *numbers])
    # MATCH fails on a key of over 255 characters, as it does on one that is not there.
    found = f"EXACT({adjustments.range('lookup_key')},{key})"
    return f"(1+SUMPRODUCT({found}*({adjustments.range('frequency_adjustment')}-1)))"
