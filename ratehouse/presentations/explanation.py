"""A quote line by line, as text."""

from itertools import groupby
from operator import itemgetter

from ratehouse.presentations.display import amount, printable, table
from ratehouse.warehouse import Row

KEY = itemgetter("contract_id", "coverage")


def explanation(quotes: list[Row], lines: list[Row]) -> str:
    own = {key: list(group) for key, group in groupby(lines, KEY)}
    return "\n\n".join([*(_of_coverage(quote, own.get(KEY(quote), [])) for quote in quotes), *bill(quotes)])


def bill(quotes: list[Row]) -> list[str]:
    """A line with the total, if these are the coverages of one contract."""
    is_one = len(quotes) > 1 and len({quote["contract_id"] for quote in quotes}) == 1
    totals = [quote["total_premium"] for quote in quotes]
    return [f"All coverages: {amount(sum(totals), 2)}"] if is_one and None not in totals else []


def _of_coverage(quote: Row, lines: list[Row]) -> str:
    title = printable(f"{quote['contract_id']}, {quote['coverage']}")
    if not lines:
        return f"{title}\nThere is no premium: the book has no claim costs for this coverage."
    rows, total, shown = [], 0.0, 0.0
    for line in lines:
        # Each amount is the step between two rounded totals, so that the printed ones add up.
        total, before = total + line["amount"], shown
        shown = round(total, 2)
        name = line["name"].replace("_", " ") if line["kind"] == "loading" else line["name"]
        times = "" if line["multiplier"] is None or line["name"] == "base" else f"{line['multiplier']:.6f}"
        running = shown if line["vehicle_group"] in (1, None) else line["running_total"]
        rows.append(
            [
                name,
                line["level"] or "",
                times,
                amount(shown - before + 0.0, 2),
                amount(running, 2),
                line["reason"] or "",
            ]
        )
    headers = ["line", "level", "times", "adds", "premium", "reason"]
    return f"{title}\n{table(headers, rows)}\nTotal premium: {amount(shown, 2)}"
