"""The files of SAS, Stata and SPSS, which ReadStat reads a part at a time."""

import mmap
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ratehouse.errors import BadInput, is_machine_fault
from ratehouse.intake import arrow_tables
from ratehouse.intake.arrow_columns import PERIOD_ENDS, Place
from ratehouse.intake.kinds import require_extra
from ratehouse.intake.layout import Layout
from ratehouse.intake.readings import read_as
from ratehouse.intake.typed_tables import TypedTable

PROGRAMS = {"sas7bdat": "SAS", "xport": "SAS", "dta": "Stata", "sav": "SPSS"}
PART_CELLS = 10_000_000
SAS_DAYS = (
    r"DATE|DAY|DOWNAME|JULDAY|JULIAN|MONNAME|MONTH|MONYY|QTRR?|WEEK(DAT[EX]|DAY|[UVW])|WORDDAT[EX]|YEAR|YYMON|MINGUO"
    r"|NENGO|(DDMMYY|MMDDYY|YYMMDD|MMYY|YYMM|YYQR?)[BCDNPS]?|(B|E|IS)8601DA|NLDATE[A-Z]*"
    r"|[A-Z]{3}DF(D[DEN]|DWN|M[NY]|W[DK]X)"
)
SAS_SECONDS = r"DATETIME|DATEAMPM|MDYAMPM|DT(DATE|MONYY|WKDATX|YEAR|YYQC)|(B|E|IS)8601D[NTXZ]|NLDATM[A-Z]*|[A-Z]{3}DFDT"
# A date is a number with a display format. By program and format: the day counted from, and the counts in one day.
DAY_FORMATS = {
    "SAS": [(rf"({SAS_DAYS})[\d.]*", "1960-01-01", 1), (rf"({SAS_SECONDS})[\d.]*", "1960-01-01", 86_400)],
    "Stata": [(r"%-?t?D.*", "1960-01-01", 1), (r"%-?tC.*", "1960-01-01", 86_400_000)],
    "SPSS": [(r"([AEJS]?DATE|DATETIME|YMDHMS|QYR|MOYR|WKYR)[\d.]*", "1582-10-14", 86_400)],
}
STATA_MONTHS = {"%tm": 1, "%tq": 3, "%th": 6}


def statistical_table(path: Path, kind: str, layout: Layout, other_encoding: str, copy: Path) -> TypedTable:
    require_extra("pyreadstat", "sas", path, f"a {PROGRAMS[kind]} file")
    if kind == "xport":
        _require_one_whole_member(path)
    causes = []
    for encoding in (None, other_encoding):
        try:
            file = _File(path, kind, encoding)
            table = arrow_tables.written(file.batches(layout), str(path), layout, copy)
        # On a damaged file the library fails in many ways besides its own.
        except Exception as error:
            if isinstance(error, BadInput) or is_machine_fault(error):
                raise
            causes.append(str(error))
            continue
        notes = [read_as(encoding)] if encoding else []
        return replace(table, notes=notes, day_count=None if kind == "sav" else "sas")
    raise BadInput(f"{path}: is a {PROGRAMS[kind]} file that cannot be read ({causes[0]}).")


def _require_one_whole_member(path: Path) -> None:
    """ReadStat would read a second table as rows of the first, and a file that was cut short without a word."""
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as content:
        member = b"HEADER RECORD*******MEMB"
        if content.find(member, content.find(member) + 1) > 0:
            raise BadInput(f"{path}: holds several tables. Save each as a transport file of its own.")
        if len(content) % 80:
            raise BadInput(f"{path}: the transport file is damaged or cut short.")


@dataclass(frozen=True)
class _File:
    path: Path
    kind: str
    encoding: str | None
    """None for the one that the file names, or else UTF-8."""

    def _read(self, **options: object) -> tuple[dict[str, Any], Any]:
        import pyreadstat

        read = getattr(pyreadstat, f"read_{self.kind}")
        return read(
            self.path, encoding=self.encoding, output_format="dict", disable_datetime_conversion=True, **options
        )

    def _parts(self, width: int, **options: object) -> Iterator[dict[str, Any]]:
        size, done = max(PART_CELLS // max(width, 1), 1), 0
        while True:
            cells, _ = self._read(row_offset=done, row_limit=size, **options)
            count = len(next(iter(cells.values()), []))
            if count or not done:
                yield cells
            if count < size:
                return
            done += count

    def batches(self, layout: Layout) -> Iterator[Any]:
        _, about = self._read(metadataonly=True)
        # A transport file cuts names to eight letters, and may keep the whole of one as its label.
        headers = [
            title
            if title and not layout.recognised([name]) and self.kind == "xport" and layout.recognised([title])
            else name
            for name, title in zip(about.column_names, about.column_labels, strict=True)
        ]
        names = layout.names(headers, str(self.path))
        places = {
            column: Place(str(self.path), name, layout) for column, name in zip(about.column_names, names, strict=True)
        }
        labels = self._whole_labels(about.variable_value_labels, places)
        for cells in self._parts(len(names)):
            arrays = []
            for column, place in places.items():
                is_text = about.readstat_variable_types[column] == "string"
                values = pa.array(cells.pop(column), pa.large_string() if is_text else pa.float64(), from_pandas=True)
                if column in labels:
                    codes = pa.array(list(labels[column]), values.type)
                    values = pa.array(labels[column].values(), pa.large_string()).take(pc.index_in(values, codes))
                elif not is_text:
                    values = self._dated(values, about.original_variable_types.get(column) or "", place)
                arrays.append(values)
            yield pa.RecordBatch.from_arrays(arrays, names=headers)

    def _whole_labels(self, labels: dict[str, dict[Any, str]], places: dict[str, Place]) -> dict[str, dict[Any, str]]:
        """Those that name every value of a column of text. An age whose 99 alone has a label stays a number."""
        whole = {
            column: {code: text for code, text in named.items() if isinstance(code, str) == _has_text_codes(named)}
            for column, named in labels.items()
            if places[column].wanted in (None, "text", "code")
        }
        for cells in self._parts(len(whole), usecols=list(whole)) if whole else []:
            present = {column: {each for each in set(cells[column]) if each == each} - {None, ""} for column in whole}
            whole = {column: named for column, named in whole.items() if present[column] <= named.keys()}
        return whole

    def _dated(self, values: Any, shown: str, place: Place) -> Any:
        """The numbers as dates, if their format says that they are."""
        numbers, is_missing = values.fill_null(0).to_numpy(), values.is_null().to_numpy(zero_copy_only=False)
        formats = [each for each in DAY_FORMATS[PROGRAMS[self.kind]] if re.fullmatch(each[0], shown, re.IGNORECASE)]
        period = STATA_MONTHS.get(shown.replace("-", "")[:3], 0)
        if not (formats or period):
            return values
        counts = np.floor(numbers / formats[0][2]) if formats else numbers * 31 * period
        if (is_far := ~(np.abs(counts) < 3_100_000)).any():
            place.refuse_if_read(f"has the date format {shown}, and {numbers[is_far][0]:.0f} is no date in it")
            is_missing, counts, numbers = is_missing | is_far, np.where(is_far, 0, counts), np.where(is_far, 0, numbers)
        if period:
            is_end = place.name in PERIOD_ENDS
            months = np.datetime64("1960-01") + (numbers.astype(int) + is_end) * period
            days = months.astype("datetime64[D]") - int(is_end)
        else:
            days = np.datetime64(formats[0][1]) + counts.astype(int)
        dates = pa.array(days, pa.date32(), mask=is_missing)
        return pc.year(dates) if shown.upper().startswith("YEAR") and place.wanted not in ("date", "period") else dates


def _has_text_codes(labels: dict[Any, str]) -> bool:
    """Stata labels its special missing values under their letters, beside the numbers."""
    return all(isinstance(code, str) for code in labels)
