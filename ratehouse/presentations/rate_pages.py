"""The selected tariff as pages: a list for each factor, and a grid for each pair."""

from dataclasses import dataclass
from itertools import groupby
from operator import itemgetter

from ratehouse import warehouse
from ratehouse.warehouse import Row

RATES = """
    from selected_rates where coverage = ? and term <> 'cell adjustment'
    order by factor is not null, second_factor is not null, third_factor is not null, term, position, third_position,
        second_position
"""


@dataclass(frozen=True)
class RatePage:
    term: str
    rows: list[Row]

    @property
    def is_joint(self) -> bool:
        return self.rows[0]["second_factor"] is not None

    @property
    def is_flat(self) -> bool:
        """It moves no price, and no edit made it so."""
        return all(row["relativity"] == 1 == row["technical_relativity"] for row in self.rows)

    @property
    def columns(self) -> list[str]:
        """Of a grid: the levels of the other factors."""
        first = [row for row in self.rows if row["position"] == self.rows[0]["position"]]
        return [", ".join(filter(None, (row["second_level"], row["third_level"]))) for row in first]

    @property
    def lines(self) -> list[tuple[str, list[float]]]:
        """Of a grid: each level of the first factor, with its relativities."""
        return [(name, [row["relativity"] for row in own]) for name, own in groupby(self.rows, itemgetter("level"))]


def rate_pages(connection: warehouse.Connection, coverage: str) -> list[RatePage]:
    """The base rate comes first. A warehouse from before `selected_rates` has none."""
    if not warehouse.has_table(connection, "selected_rates"):
        return []
    rows = warehouse.rows(connection, RATES, [coverage])
    return [RatePage(term, list(own)) for term, own in groupby(rows, itemgetter("term"))]
