"""The build's checks of edits, targets and limits, on a database of their own."""

from collections.abc import Mapping
from typing import Any

from ratehouse.books import project, settings
from ratehouse.books.rendering import Models
from ratehouse.databases.connections import connect
from ratehouse.databases.sql_text import identifier, literal
from ratehouse.errors import BadInput
from ratehouse.intake.assumptions import ORIGIN_COLUMNS
from ratehouse.web.editor.stored_book import DECISIONS
from ratehouse_udfs.notes import said


class Checks:
    def __init__(self, factors: list[str]) -> None:
        self._connection, specs = connect(threads="1"), project.schema()["assumptions"]
        self._columns = {name: list(specs[name]["columns"]) for name in (*DECISIONS, "prior_rates")}
        for name, columns in self._columns.items():
            typed = ", ".join(f"{identifier(column)} text" for column in (*columns, *ORIGIN_COLUMNS))
            self._connection.execute(f"create table {name} ({typed})")
        models = Models(self._connection, {"factors": factors})
        branches = [*map(models.macro("assumption_problems"), DECISIONS), models.macro("selection_problems")()]
        self._query = f"select problem from ({' union all '.join(branches)}) where problem is not null"

    def problems(self, decisions: Mapping[str, Any]) -> list[str]:
        try:
            settings.checked(decisions["limits"])
        except BadInput as error:
            return [str(error)]
        for name in DECISIONS:
            cells = (
                [*(row.get(column) for column in self._columns[name]), number, None]
                for number, row in enumerate(decisions[name], 1)
            )
            rows = [", ".join("null" if cell is None else literal(str(cell)) for cell in row) for row in cells]
            self._connection.execute(f"delete from {name}")
            if rows:
                self._connection.execute(f"insert into {name} values ({'), ('.join(rows)})")
        return sorted(said(each).message for (each,) in self._connection.execute(self._query).fetchall())
