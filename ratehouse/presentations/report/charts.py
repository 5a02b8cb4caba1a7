"""Plotly figures, as plain data."""

import html
from collections.abc import Sequence
from typing import Any, TypedDict, TypeVar

from ratehouse.warehouse import Row

Cell = TypeVar("Cell")
# A trace, an axis or a layout, in Plotly's own terms.
Attributes = dict[str, object]


class Figure(TypedDict):
    data: list[Attributes]
    layout: Attributes


# Okabe and Ito's colours, which stay apart for colour-blind readers.
COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555"]
GREY = "#c3cbd3"


def label(text: object) -> str:
    """Plotly reads a little HTML in labels."""
    return html.escape(str(text) if len(str(text)) <= 40 else f"{str(text)[:26]}…{str(text)[-12:]}", quote=False)


def values(rows: Sequence[Row], key: str) -> list[Any]:
    return [rounded(row[key]) for row in rows]


def rounded(value: Cell) -> Cell | float:
    return float(f"{value:.5g}") if isinstance(value, float) else value


def axis(title: str, number_format: str = "", /, **more: object) -> Attributes:
    formats = {"tickformat": number_format} if number_format else {}
    return {
        "title": {"text": title, "standoff": 8},
        "automargin": True,
        "gridcolor": "#e9edf1",
        "zerolinecolor": GREY,
        **formats,
        **more,
    }


def categories(title: str, names: Sequence[object], every: int = 1) -> Attributes:
    """Points stand at 0, 1, 2..., so that no level is taken for a number or a date."""
    ticks: Attributes = {
        "tickmode": "array",
        "ticklabeloverflow": "allow",
        "tickvals": list(range(0, len(names), every)),
        "ticktext": list(map(label, names[::every])),
    }
    return axis(label(title), showgrid=False, zeroline=False, range=[-0.6, len(names) - 0.4], **ticks)


def levels(title: str, rows: Sequence[Row], start: str) -> Attributes:
    """A tick for each level. Of a number's many steps, a few ticks say where theirs starts."""
    plain = categories(title, values(rows, "level"))
    steps = [position for position, row in enumerate(rows) if row.get(start) is not None]
    if len(steps) <= 12:
        return plain
    ticks = steps[: -1 if len(rows) > steps[-1] + 1 else None : 1 + len(steps) // 10] + list(
        range(steps[-1] + 1, len(rows))
    )
    texts = [label(rows[each]["level"]) if each > steps[-1] else f"{rows[each][start]:.10g}" for each in ticks]
    return plain | {"tickvals": ticks, "ticktext": texts}


def figure(traces: list[Attributes], x: Attributes, y: Attributes, **layout: object) -> Figure:
    shared: Attributes = {
        "colorway": COLOURS,
        "font": {"family": "system-ui, sans-serif", "size": 11, "color": "#26323d"},
        "margin": {"l": 55, "r": 26, "t": 28, "b": 40},
        "showlegend": sum(bool(trace.get("showlegend", True)) for trace in traces) > 1,
        "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom"},
    }
    return {"data": traces, "layout": shared | {"xaxis": x, "yaxis": y} | layout}


def line(
    title: object, x: Sequence[object], y: Sequence[object], mode: str = "lines+markers", **more: object
) -> Attributes:
    return {
        "type": "scatter",
        "mode": mode,
        "name": label(title),
        "x": list(x),
        "y": list(y),
        "marker": {"size": 5},
        **more,
    }


def points(title: str, rows: Sequence[Row], value: str, lower: str, upper: str, shift: float = 0) -> Attributes:
    """A point per category, with its interval."""
    gaps = [
        [None if None in (row[end], row[value]) else rounded(abs(row[end] - row[value])) for row in rows]
        for end in (lower, upper)
    ]
    error = {"type": "data", "symmetric": False, "arrayminus": gaps[0], "array": gaps[1], "thickness": 1.2, "width": 3}
    return line(
        title,
        [position + shift for position in range(len(rows))],
        values(rows, value),
        "markers",
        error_y=error | {"color": COLOURS[0]},
        marker={"size": 7, "color": COLOURS[0]},
    )


def bars(title: str, heights: Sequence[object], **more: object) -> Attributes:
    return {"type": "bar", "name": label(title), "x": list(range(len(heights))), "y": list(heights), **more}


def over_exposure(traces: list[Attributes], rows: Sequence[Row], x_title: str, y: Attributes, start: str) -> Figure:
    """The traces above, and each level's exposure in a panel of its own below. `start` is as in `levels`."""
    exposure = bars("exposure", values(rows, "exposure"), yaxis="y2", showlegend=False, marker={"color": GREY})
    x = levels(x_title, rows, start) | {"anchor": "y2"}
    return figure(
        [*traces, exposure],
        x,
        y | {"domain": [0.34, 1]},
        yaxis2=axis("vehicle-<br>years", "~s", domain=[0, 0.25], nticks=3),
    )


def panels(measures: Sequence[tuple[Attributes, Attributes]], rows: Sequence[Row], x_title: str, start: str) -> Figure:
    """Up to four traces, each with its own axis, two abreast. Each stands over faint bars of the exposure."""
    layout: Attributes = {}
    traces, tallest = [], max(values(rows, "exposure"), default=1)
    for number, (trace, y) in enumerate(measures):
        x_name, behind, front = f"x{number + 2}", f"y{2 * number + 2}", f"y{2 * number + 3}"
        across = [0.54, 1] if number % 2 else [0, 0.46]
        down = [0.0, 1.0] if len(measures) < 3 else [0, 0.4] if number > 1 else [0.6, 1]
        exposure = bars("exposure", values(rows, "exposure"), marker={"color": "#dde3e8"})
        traces += [exposure | {"xaxis": x_name, "yaxis": behind}, trace | {"xaxis": x_name, "yaxis": front}]
        layout |= {
            f"xaxis{x_name[1:]}": levels(x_title, rows, start) | {"domain": across, "anchor": behind},
            f"yaxis{behind[1:]}": {"domain": down, "anchor": x_name, "visible": False, "range": [0, 3 * tallest]},
            f"yaxis{front[1:]}": y | {"overlaying": behind, "anchor": x_name, "tickmode": "auto", "showgrid": True},
        }
    return figure(traces, {"visible": False}, {"visible": False}, showlegend=False, **layout)


def with_line_at_one(figure: Figure) -> Figure:
    rule = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": 1, "y1": 1, "line": {"color": GREY, "width": 1}}
    return figure | {"layout": figure["layout"] | {"shapes": [rule]}}
