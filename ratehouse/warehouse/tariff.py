"""A warehouse's tariff as one value: the parts and the formulas that `macros/pricing` declares."""

import re
from typing import Any

from ratehouse import warehouse
from ratehouse.books.rendering import Models
from ratehouse.warehouse import formats

SETTINGS = ("credibility_years", "severity_credibility")
LIST_SETTINGS = ("factors", "severity_factors")


class Tariff:
    """Each part becomes a temporary view, named `tariff_part_<name>`."""

    def __init__(self, connection: warehouse.Connection) -> None:
        variables: dict[str, object] = {name: warehouse.setting(connection, name) for name in SETTINGS}
        variables |= {name: warehouse.list_setting(connection, name) for name in LIST_SETTINGS}
        formats.supply_later_tables(connection)
        self.connection, self._models = connection, Models(connection, variables)
        for name, query in self.macro("tariff_value")().items():
            connection.execute(f"create or replace temp view tariff_part_{name} as {query}")

    def macro(self, name: str) -> Any:
        return self._models.macro(name)

    def formulas(self, stage: str) -> dict[str, str]:
        found = {name: re.sub(r"\s+", " ", formula) for name, formula in self.macro(f"{stage}_formulas")().items()}
        if stage == "experience" and not formats.checks_its_prices(self.connection):
            # Such a warehouse's own `quote` rebalances a newcomer too, and has no cap for a contract without claims.
            found |= {"has_history": "true", "is_claim_free": "false"}
        return found
