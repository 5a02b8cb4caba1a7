"""A triangle as a grid, and as a Triangle of chainladder-python."""

from typing import Any

import pandas as pd

from ratehouse import warehouse
from ratehouse.errors import BadInput, suggestion

FREQUENCIES = {12: "Y", 3: "Q", 1: "M"}


def chosen_triangle(connection: warehouse.Connection, name: str | None) -> str:
    names = warehouse.column(connection, "select triangle from triangles order by all")
    if name in names or (name is None and len(names) == 1):
        return name or str(names[0])
    fault = "Name a triangle." if name is None else f'There is no triangle "{name}".{suggestion(name, names)}'
    raise BadInput(f"{fault} The warehouse has {', '.join(names[:20]) or 'none'}{' and more' * (len(names) > 20)}.")


def grid(connection: warehouse.Connection, name: str, is_incremental: bool, is_completed: bool) -> pd.DataFrame:
    values = "incremental" if is_incremental else "cumulative"
    table = "completed_triangles" if is_completed else "triangle_cells"
    cells = connection.execute(f"select origin, age, {values} from {table} where triangle = ?", [name]).df()
    pivoted = cells.pivot(index="origin", columns="age", values=values)
    months = pivoted.index.year * 12 + pivoted.index.month - 1
    steps = set(months.diff().dropna()) or {12}
    # Half-years and fiscal years have no period of their own, so they stay dates.
    for length, frequency in FREQUENCIES.items():
        if min(steps) == length and not (months % length).any():
            return pivoted.to_period(frequency)
    return pivoted


def as_chainladder(connection: warehouse.Connection, name: str) -> Any:
    try:
        import chainladder
    except ImportError as error:
        raise BadInput("to_chainladder needs chainladder-python: pip install chainladder") from error
    query = """
        select origin, last_day(origin + to_months(age::int - 1)) as valuation, cumulative as amount
        from triangle_cells where triangle = ?
    """
    cells = connection.execute(query, [name]).df()
    column = name.rpartition("/")[2]
    is_fiscal = cells.origin.dt.month.nunique() == 1 and cells.origin.dt.month.iloc[0] != 1
    return chainladder.Triangle(
        cells,
        origin="origin",
        development="valuation",
        columns=["amount"],
        cumulative=True,
        trailing=bool(is_fiscal),
    ).rename("columns", [column])
