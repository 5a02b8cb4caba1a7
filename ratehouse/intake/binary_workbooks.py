"""The few records of .xls and .xlsb files that their reader passes over, as [MS-XLS] and [MS-XLSB] define them."""

import struct
from collections.abc import Iterator
from pathlib import Path

FORMULA, END, DATE_1904, UNCALCED, SHEET, BOOLEAN_OR_ERROR, BEGINNING = 0x06, 0x0A, 0x22, 0x5E, 0x85, 0x205, 0x809
ERRORS = {0x00: "#NULL!", 0x07: "#DIV/0!", 0x17: "#REF!", 0x1D: "#NAME?", 0x24: "#NUM!", 0x2A: "#N/A"}
WORKBOOK_PROPERTIES = 153


def xls_facts(path: Path, position: int) -> tuple[dict[tuple[int, int], str], bool]:
    """What each faulty cell of that sheet shows, by row and column, and whether dates count from 1904."""
    import olefile

    with olefile.OleFileIO(str(path)) as container:
        content = container.openstream("Workbook" if container.exists("Workbook") else "Book").read()
    general = list(_records(content, 0))
    start = [int.from_bytes(data[:4], "little") for kind, data in general if kind == SHEET][position]

    faults, formulas, is_deferred = {}, {}, False
    for kind, data in _records(content, start):
        is_deferred |= kind == UNCALCED
        if kind == BOOLEAN_OR_ERROR and data[7]:
            faults[struct.unpack_from("<HH", data)] = ERRORS.get(data[6], "#VALUE!")
        elif kind == FORMULA:
            formulas[struct.unpack_from("<HH", data)] = (data[6:14], data[22:])
    # Some writers give every formula the empty text for its result, though it has no such text in it.
    are_blank = all(_kind(result) == 3 and b"\x17\x00" not in tokens for result, tokens in formulas.values())
    for place, (result, _) in formulas.items():
        if _kind(result) == 2:
            faults[place] = ERRORS.get(result[2], "#VALUE!")
        elif are_blank or (is_deferred and not any(result)):
            faults[place] = "=..."
    return faults, any(kind == DATE_1904 and data[0] for kind, data in general)


def _kind(result: bytes) -> int | None:
    """Of a formula's result: 2 for an error, 3 for the empty text, and None for a number."""
    return result[0] if result[6:] == b"\xff\xff" else None


def _records(content: bytes, position: int) -> Iterator[tuple[int, bytes]]:
    """Those of one part of the file, without those of the charts inside it."""
    depth = 0
    while position + 4 <= len(content):
        kind, size = struct.unpack_from("<HH", content, position)
        depth += (kind == BEGINNING) - (kind == END)
        if depth <= 0:
            return
        if depth == 1:
            yield kind, content[position + 4 : position + 4 + size]
        position += 4 + size


def is_1904(workbook: bytes) -> bool:
    """Of the workbook's part in an .xlsb file, where a record starts with its kind and its size."""
    position = 0
    while position < len(workbook):
        kind, position = _seven_bit_number(workbook, position)
        size, position = _seven_bit_number(workbook, position)
        if kind == WORKBOOK_PROPERTIES:
            return bool(workbook[position] & 1)
        position += size
    return False


def _seven_bit_number(content: bytes, position: int) -> tuple[int, int]:
    """The number, and the position after it. A byte of 128 or more says that another follows."""
    size = next(count for count, byte in enumerate(content[position : position + 4], 1) if byte < 128)
    digits = content[position : position + size]
    return sum((byte % 128) << (7 * place) for place, byte in enumerate(digits)), position + size
