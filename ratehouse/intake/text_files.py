"""Delimited text, in any usual encoding and with any usual separator."""

import codecs
import csv
import gzip
import io
import re
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import IO

from ratehouse.errors import BadInput
from ratehouse.intake.grids import HEAD_ROWS, Grid, find_header
from ratehouse.intake.layout import Layout
from ratehouse.intake.readings import Habits

LONGEST_LINE = 2_000_000
LARGEST_PACKING = 200
SEPARATORS = ",;\t| "
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
NUL = "has a NUL byte, so the file is not text"
_DAMAGE = (EOFError, gzip.BadGzipFile, zlib.error)


@dataclass(frozen=True)
class TextFile:
    path: Path
    is_packed: bool
    encoding: str
    """A guess from the first part of the file."""
    separator: str
    head: list[list[str]]
    header_position: int

    @classmethod
    def sniff(cls, path: Path, layout: Layout, encoding: str | None, unless_utf8: str) -> "TextFile":
        with path.open("rb") as file:
            is_packed = file.read(2) == b"\x1f\x8b"
        start = _start(path, is_packed)
        encoding = next((name for mark, name in _MARKS if start.startswith(mark)), encoding)
        encoding = encoding or _guessed_encoding(start) or unless_utf8
        text = start[:200_000].decode(encoding, errors="replace")
        if "\0" in text:
            line = len(re.findall(r"\r\n?|\n", text[: text.index("\0")])) + 1
            raise BadInput(f"{path}, line {line}: {NUL}, nor of any other kind that Ratehouse reads.")
        csv.field_size_limit(LONGEST_LINE)
        heads = {
            each: list(
                islice(csv.reader(io.StringIO(text, newline=""), delimiter=each, skipinitialspace=True), HEAD_ROWS)
            )
            for each in SEPARATORS
        }
        found = {each: find_header(head, layout) for each, head in heads.items()}
        ranks = {each: (score, len(heads[each][at]) if text else 0) for each, (at, score) in found.items()}
        separator = max(SEPARATORS[:-1], key=ranks.__getitem__)
        # Spaces part columns only where nothing else does, as in R's `write.table`.
        if ranks[separator][1] < 2 and ranks[" "][0] > max(ranks[separator][0], 1):
            separator = " "
        return cls(path, is_packed, encoding, separator, heads[separator], found[separator][0])

    def grid(self, encoding: str) -> Grid:
        return Grid(str(self.path), self._rows(encoding), self.habits)

    @property
    def habits(self) -> Habits:
        # A file of one column has no separator to tell where it comes from.
        is_split = bool(self.head) and len(self.head[self.header_position]) > 1
        return Habits(self.separator in ", ", is_comma_separated=self.separator == "," and is_split)

    def require_one_encoding(self, is_western: bool) -> None:
        """Almost any bytes pass for Windows-1252, so look for signs that they are something else."""
        start = _start(self.path, self.is_packed)
        for pattern, cause in (
            (rb"\xc3[\xa0-\xbc]|\xe2\x82\xac", "is UTF-8, and other lines are not. Save it again in one encoding, or"),
            (rb"[\xa1-\xff]{5}", "is neither UTF-8 nor Western text, so"),
        )[: 1 + is_western]:
            if found := re.search(pattern, start):
                line = start.count(b"\n", 0, found.start()) + 1
                raise BadInput(f"{self.path}, line {line}: {cause} name its encoding, as in --set encoding=cp1251.")

    def require_whole(self) -> None:
        """DuckDB reads a gzip file that was cut short without a word."""
        if self.is_packed:
            try:
                with gzip.open(self.path) as file:
                    while file.read(8_000_000):
                        pass
            except _DAMAGE as error:
                raise BadInput(f"{self.path}: the gzip file is damaged or cut short.") from error

    def _rows(self, encoding: str) -> Iterator[list[str]]:
        with io.TextIOWrapper(_open(self.path, self.is_packed), encoding, newline="") as text:
            lines = iter(lambda: text.readline(LONGEST_LINE), "")
            reader = csv.reader(map(self._whole, lines), delimiter=self.separator, skipinitialspace=True)
            line = 0
            try:
                for row in reader:
                    # Cells may hold line breaks, but not whole rows of the table.
                    if reader.line_num > line + 1 and any(self._holds_rows(cell) for cell in row):
                        raise csv.Error("a quote is opened and not closed")
                    line = reader.line_num
                    yield row
            except csv.Error as error:
                raise BadInput(f"{self.path}, line {line + 1}: {error}.") from error
            except _DAMAGE as error:
                raise BadInput(f"{self.path}: the gzip file is damaged or cut short, after line {line}.") from error

    def _whole(self, line: str) -> str:
        if "\0" in line:
            raise csv.Error(NUL)
        if len(line) >= LONGEST_LINE:
            raise csv.Error(f"is over the limit of {LONGEST_LINE:,} characters")
        return line

    def _holds_rows(self, cell: str) -> bool:
        fields = len(self.head[self.header_position])
        return fields > 1 and any(each.count(self.separator) >= max(fields - 1, 2) for each in cell.splitlines()[1:])


def _open(path: Path, is_packed: bool) -> IO[bytes]:
    return gzip.open(path) if is_packed else path.open("rb")  # type: ignore[return-value]


def _start(path: Path, is_packed: bool) -> bytes:
    with path.open("rb") as file:
        try:
            start = gzip.GzipFile(fileobj=file).read(32_000_000) if is_packed else file.read(1_000_000)
        except _DAMAGE as error:
            raise BadInput(f"{path}: the gzip file is damaged or cut short.") from error
        if is_packed and len(start) == 32_000_000 and len(start) > LARGEST_PACKING * file.tell():
            raise BadInput(
                f"{path}: unpacks to over {LARGEST_PACKING} times its size, which is the limit. "
                "If it is sound, unpack it first."
            )
    return start


def _guessed_encoding(start: bytes) -> str | None:
    even, odd = start[:2000:2].count(0), start[1:2000:2].count(0)
    if max(even, odd) > len(start[:2000]) / 5 > min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        codecs.getincrementaldecoder("utf-8")().decode(start)
    except UnicodeDecodeError:
        return None
    return "utf-8"
