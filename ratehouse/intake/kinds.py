"""The kind of a file, told by its first bytes and never by its name."""

import bz2
import lzma
import re
import zlib
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

from ratehouse.errors import BadInput

OLE = b"\xd0\xcf\x11\xe0"
STARTS = {
    "workbook": rb"PK\x03\x04|" + OLE,
    "parquet": rb"PAR1",
    "sas7bdat": rb"\x00{12}\xc2\xea\x81\x60",
    "xport": rb"HEADER RECORD\*{7}LIB",
    "dta": rb"<stata_dta>|[\x68-\x73][\x01\x02]\x01",
    "sav": rb"\$FL[23]@\(#\)",
}
R_START = rb"(RD[ABX][23]\n)?([XB]\n(\x00{3}[\x02\x03]|[\x02\x03]\x00{3})|A\r?\n[23]\r?\n\d{6})"
UNPACKERS = {
    b"\x1f\x8b": lambda: zlib.decompressobj(wbits=31),
    b"BZh": bz2.BZ2Decompressor,
    b"\xfd7zXZ": lzma.LZMADecompressor,
}


def kind_of(path: Path) -> str:
    """A folder that gets this far is a Delta table."""
    if path.is_dir():
        return "delta"
    try:
        with path.open("rb") as file:
            # A block of bzip2 unpacks only when it is whole.
            start = file.read(1_000_000)
    except OSError as error:
        raise BadInput(f"{path}: {error.strerror}.") from error
    if start.startswith((b"**COMPRESSED**", b"LIB CONTROL")):
        raise BadInput(f"{path}: is a SAS CPORT file, which only SAS reads. Save it as .sas7bdat or .xpt.")
    if re.match(R_START, _unpacked(start)):
        return "r"
    return next((kind for kind, pattern in STARTS.items() if re.match(pattern, start)), "text")


def _unpacked(start: bytes) -> bytes:
    for mark, unpacker in UNPACKERS.items():
        if start.startswith(mark):
            with suppress(OSError, zlib.error, lzma.LZMAError):
                return unpacker().decompress(start, 32)  # type: ignore[operator]
    return start


def require_extra(library: str, extra: str, path: Path, kind: str) -> None:
    if not find_spec(library):
        raise BadInput(f"{path}: is {kind}, which needs an extra. Install it with: pip install 'ratehouse[{extra}]'")
