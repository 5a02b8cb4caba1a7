"""Seeded nonsense for the parsers. `python -m tests.fuzzing MINUTES [FIRST_SEED]` runs it for longer than CI does.

Each input must give a value or a refusal. A CSV file must also read the same by the fast road and by the slow one.
"""

import contextlib
import io
import itertools
import random
import sys
import tempfile
import time
import traceback
from collections import Counter
from functools import cache
from pathlib import Path
from unittest import mock

from ratehouse.books import project, settings
from ratehouse.cli import main
from ratehouse.errors import BadInput
from tests.books import CASES
from tests.sources import read

JUNK = [
    *("", " ", "\t", "\xa0", "\0", "\x1a", "\x7f", "\x85", "\ufeff", "\u2062", "\u2063", "\u0301", "\n", "\r", "\r\n"),
    *('"', '""', "'", "\\", ",", ";", "|", ".", "-", "+", "%", "_", "#", "=", "(", ")", "/", ":", "{{", "$", "€", "e"),
    *(
        "NA",
        "nan",
        "inf",
        "null",
        "TRUE",
        "Total",
        "#REF!",
        "#N/A",
        '="1"',
        "---",
        "é",
        "東",
        "１",
        "٣",
        "🚚",
        "0",
        "9" * 25,
    ),
]
SAMPLES = {
    "number": [
        "1",
        "0.5",
        "-12.25",
        "1200",
        "1.234",
        "1,234",
        "1 234,5",
        "1e3",
        "(5)",
        "5-",
        "50%",
        "1_000",
        ".5",
        "+7",
    ],
    "integer": ["2023", "0", "1", "2022.0", "3", "1.5", "-1", "1e2", "4000000000"],
    "date": [
        *(
            "2023-03-04",
            "2024-12-31",
            "1970-01-01",
            "9999-12-31",
            "04/03/2023",
            "25.11.23",
            "20230304",
            "44989",
            "23073",
        ),
        *(
            "04MAR2023",
            "4 mars 2023",
            "2023-02-30",
            "2023-3-4",
            "epoch",
            "0999-01-01",
            " 999-01-01",
            "2023- 1-01",
            "2023-01-1 ",
            "-123-01-01",
            "infinity",
            "2022-12-31T23:30:00+01:00",
            "0001-01-01",
        ),
    ],
    "boolean": ["true", "False", "1", "0", "oui", "t", "maybe"],
    "period": [
        "2020",
        "2021",
        "2022",
        "2020-01",
        "2020-02",
        "2021Q1",
        "Q2 2021",
        "2019/20",
        "2021-12-31",
        "1",
        "2",
        "12",
        "1900",
    ],
    "text": ["A", "B", "Rhône", "007", "1.0", "True", "a b"],
    "code": ["open", "closed", "new", "cancellation", "bodily"],
}
OTHER_HEADERS = [
    *(
        "zone",
        "mileage",
        "",
        "12",
        "24",
        "X36",
        "V1",
        "V2",
        "2021",
        "2022",
        "row_number",
        "intake_error",
        "text",
        "Amount",
    ),
    *(
        "claim_count_theft",
        "claim_amount_theft",
        "Fire Claim Count",
        "premium_theft",
        "exposure_fire",
        "position",
        "raw",
    ),
]
NEEDED = {"policies": [], "claims": ["occurrence_date", "amount"], "triangles": ["origin", "age", "cumulative"]}


def _mutated(draw, text):
    for _ in range(draw.randint(1, 3)):
        start = draw.randint(0, len(text))
        text = text[:start] + draw.choice(JUNK) + text[start + draw.choice([0, 0, 1, 3]) :]
    return text


def _table(draw, name, is_odd):
    """Most cells are tidy, so that the rare ones reach the fast road."""
    specs = project.schema()["inputs"][name]
    needed = NEEDED[name][: 1 if is_odd and draw.random() < 0.4 else None]
    headers = list(
        dict.fromkeys(needed + draw.sample([*specs], draw.randint(0, 3)) + draw.sample(OTHER_HEADERS, 4 * is_odd))
    )
    headers += ["zone", "mileage"] * (name == "policies" and not is_odd)
    kinds = [
        specs[each]["type"] if each in specs else "text" if each in ("zone", "text") else "number" for each in headers
    ]
    noise, reach = draw.choice([0, 0.01, 0.03, 0.3]), draw.choice([2, 4, 4, 20])
    rows = [[_mutated(draw, each) if draw.random() < noise * is_odd else each for each in headers]]
    for number in range(draw.choice([1, 3, 12, 30])):
        cells = [draw.choice(SAMPLES[kind][: 20 if draw.random() < noise else reach]) for kind in kinds]
        cells = [
            f"{number}{cell}" if header == "mileage" else cell for header, cell in zip(headers, cells, strict=True)
        ]
        cells = [
            draw.choice([_mutated(draw, each), draw.choice(JUNK)]) if draw.random() < noise else each for each in cells
        ]
        rows += [draw.choice([rows[0], ["Total"] + [""] * (len(cells) - 1), [""] * len(cells)])] * (
            draw.random() < noise
        )
        rows.append(cells)
    separator, quoting = draw.choice(",,,,,;\t"), draw.choice([0, 0.5, 1])
    quoted = [
        ['"' + cell.replace('"', '""') + '"' if draw.random() < quoting else cell for cell in row] for row in rows
    ]
    return draw.choice(["\n", "\r\n"]).join(map(separator.join, quoted)) + draw.choice(["", "\n"])


def _reading(source, name, **chosen):
    try:
        return read(source, name, **chosen)
    except BadInput:
        return None


def cells(draw, folder):
    name, path = draw.choice([*NEEDED]), folder / "input.csv"
    path.write_bytes(
        _table(draw, name, is_odd=draw.random() < 0.2).encode(
            draw.choice(["utf-8"] * 9 + ["cp1252", "utf-16"]), "replace"
        )
    )
    chosen = {"factors": "zone,mileage"} if name == "policies" else {}
    chosen |= draw.choice([{}] * 6 + [{"time_zone": "Asia/Tokyo"}, {"decimal_mark": "comma"}, {"date_order": "ymd"}])
    fast = _reading(path, name, **chosen)
    with mock.patch("ratehouse.intake.clean_csv.copy_typed", return_value=[]):
        assert fast == _reading(path, name, **chosen)
    return fast is not None


def layouts(draw, folder):
    """Through the models too, which place triangles and coverages."""
    name, path = draw.choice([*NEEDED]), folder / "input.csv"
    path.write_text(_table(draw, name, is_odd=draw.random() < 0.7), encoding="utf-8", newline="")
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
        status = main(["check", f"--{name}", str(path), "--show", "--set", "max_rejected_share=1"])
    assert status in (0, 2)
    return status == 0


def values_of_settings(draw, folder):
    name, spec = draw.choice([*project.schema()["settings"].items()])
    usual = [*SAMPLES.get(spec["type"], ["a,b", "1,2", "4GB", "utf-8", "hex", "idna", "UTC"]), *spec.get("choices", [])]
    text = draw.choice([*usual, str(spec.get("default"))])
    value = draw.choice(
        [text, text, _mutated(draw, text), draw.choice([[text, 1], [(1, 2)], 10**400, 1e400, b"1", {}])]
    )
    try:
        chosen = settings.checked({name: value})
    except BadInput:
        return False
    return name != "encoding" or _reading(CASES / "files/french_excel.csv", "claims", **chosen) is not None


@cache
def _binary_files():
    return [
        path.read_bytes()
        for path in sorted((CASES / "sources").glob("*.*"))
        if path.suffix not in (".csv", ".R", ".md")
    ]


def damaged_files(draw, folder):
    content = bytearray(draw.choice(_binary_files()))
    for _ in range(draw.choice([1, 1, 4])):
        content[draw.randrange(len(content))] = draw.choice([0, 255, draw.randrange(256)])
    (folder / "input").write_bytes(content[: draw.choice([None, None, None, draw.randrange(len(content))])])
    return _reading(folder / "input", "claims") is not None


TARGETS = {each.__name__: each for each in (cells, layouts, values_of_settings, damaged_files)}
QUICK_RUNS = {"cells": 40, "layouts": 6, "values_of_settings": 400, "damaged_files": 30}


def attempt(target, seed, folder):
    try:
        return "read" if TARGETS[target](random.Random(seed), folder) else "refused"
    except Exception as error:
        error.add_note(f"The target {target} fails on seed {seed}.")
        raise


def run_for(minutes, first_seed=0):
    outcomes, end, seeds = Counter(), time.monotonic() + 60 * minutes, itertools.count(first_seed)
    with tempfile.TemporaryDirectory() as folder:
        while time.monotonic() < end:
            for target, seed in zip(
                (name for name, runs in QUICK_RUNS.items() for _ in range(runs)), seeds, strict=False
            ):
                try:
                    outcomes[target, attempt(target, seed, Path(folder))] += 1
                except Exception:
                    outcomes[target, "failed"] += 1
                    traceback.print_exc(limit=-3, chain=False)
    print(*sorted(outcomes.items()), sep="\n")
    return any(outcome == "failed" for _, outcome in outcomes)


if __name__ == "__main__":
    sys.exit(run_for(float(sys.argv[1]), *map(int, sys.argv[2:])))
