"""The tariffs that are served. A file that changes takes over only once it has passed its test quotes."""

import json
import sys
import threading
from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import Any

from ratehouse import warehouse
from ratehouse.errors import BadInput
from ratehouse.warehouse import Row
from ratehouse.warehouse.tariff_files import as_warehouse
from ratehouse.warehouse.tariff_files.extraction import document_of
from ratehouse.warehouse.tariff_files.pricer import Pricer
from ratehouse.warehouse.tariff_files.risks import Line, Refusal, as_field

SECONDS_BETWEEN_LOOKS = 0.5


class Tariffs:
    def __init__(self, paths: Sequence[Path]) -> None:
        self._paths, self.refusals = list(paths), dict[Path, str]()
        self._seen = {path: _stamp(path) for path in paths}
        self._loaded = {path: _checked(path) for path in paths}
        self.served = _in_order(self._loaded)
        """A request reads this once, so a switch never changes the tariff under it."""

    def watch(self, stopped: threading.Event) -> None:
        def keep_looking() -> None:
            while not stopped.wait(SECONDS_BETWEEN_LOOKS):
                for path in self._paths:
                    self._look_at(path)

        threading.Thread(target=keep_looking, daemon=True).start()

    def _look_at(self, path: Path) -> None:
        if (stamp := _stamp(path)) == self._seen[path]:
            return
        self._seen[path] = stamp
        try:
            loaded = self._loaded | {path: _checked(path)}
            self.served, self._loaded = _in_order(loaded), loaded
        except Exception as error:
            self.refusals = self.refusals | {path: str(error)}
            print(f"{error} The earlier tariff is still served.", file=sys.stderr, flush=True)
        else:
            self.refusals = {other: each for other, each in self.refusals.items() if other != path}
            print(f"{path}: now serves {loaded[path].document['hash']}.", file=sys.stderr, flush=True)


def quotes(served: list[Pricer], rows: list[Any], averages: bool, explains: bool) -> list[Row]:
    """A row for each contract and coverage, in the order of the contracts."""
    priced = []
    for name, own in _by_contract(served[-1], rows).items():
        pricer = _in_force(served, own) if len(served) > 1 else served[0]
        lines = [pricer.columns.line(row, number) for number, row in own]
        found = [
            {"contract_id": str(name), **quote, "tariff_hash": pricer.document["hash"]}
            for quote in pricer.quote(lines, averages)
        ]
        priced.append((pricer, lines, found))
    if explains:
        _add_explanations(priced)
    return [quote for _, _, found in priced for quote in found]


def _by_contract(pricer: Pricer, rows: list[Any]) -> dict[str | int, list[tuple[int, Row]]]:
    """A row that names no contract is one, under its number."""
    grouped: dict[str | int, list[tuple[int, Row]]] = {}
    for number, row in enumerate(rows, 1):
        if not isinstance(row, dict):
            raise Refusal(number, "row", "is not a JSON object")
        grouped.setdefault(pricer.columns.text(row, number, "contract_id") or number, []).append((number, row))
    return grouped


def _in_force(served: list[Pricer], rows: list[tuple[int, Row]]) -> Pricer:
    """On the day of the contract's vehicles, or else today."""
    chosen, field, read = None, "effective_date", served[-1].columns.text
    for number, row in rows:
        if read(row, number, "year"):
            continue
        text = read(row, number, field)
        day = as_field(text, "date", number, field) if text else date.today()
        if not (begun := [each for each in served if each.first_day <= day]):
            raise Refusal(number, field, f"no tariff is in force on {day}. The first starts on {served[0].first_day}")
        if chosen not in (None, begun[-1]):
            raise Refusal(number, field, "falls under another tariff than the contract's earlier rows")
        chosen = begun[-1]
    return chosen or served[-1]


def _add_explanations(contracts: list[tuple[Pricer, list[Line], list[Row]]]) -> None:
    requests: dict[Pricer, list[Row]] = {}
    explained: dict[tuple[str, str], list[Row]] = {}
    for number, (pricer, lines, own) in enumerate(contracts):
        requests.setdefault(pricer, []).extend(pricer.as_request(lines, number))
        for quote in own:
            quote["explanation"] = explained[str(number), quote["coverage"]] = []
    for pricer, request in requests.items():
        copy = as_warehouse.copy_of(pricer.document)
        with warehouse.open_warehouse(copy.path) as connection:
            call = "from explain_quote(?, on_unknown := 'average')"
            for line in warehouse.rows(connection, call, [json.dumps(request, default=str)]):
                explained[line.pop("contract_id"), line.pop("coverage")].append(line)


def _stamp(path: Path) -> tuple[int, ...]:
    try:
        status = path.stat()
    except OSError:
        return ()
    return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns


def _checked(path: Path) -> Pricer:
    pricer = Pricer(document_of(path))
    if failure := next(pricer.failures(), None if pricer.document["test_quotes"] else "has no test quotes"):
        raise BadInput(f"{path}: {failure}.")
    return pricer


def _in_order(loaded: dict[Path, Pricer]) -> list[Pricer]:
    by_day: dict[date, Path] = {}
    for path, pricer in loaded.items():
        if (other := by_day.setdefault(pricer.first_day, path)) != path:
            raise BadInput(
                f"{other} and {path} both start on {pricer.first_day}. Build one with another rates_effective_date."
            )
    return [loaded[by_day[day]] for day in sorted(by_day)]
