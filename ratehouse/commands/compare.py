"""`ratehouse compare`."""

import json
from argparse import Namespace
from itertools import groupby

from ratehouse import warehouse
from ratehouse.presentations.display import amount, printable, table
from ratehouse.warehouse import Row, comparison
from ratehouse_udfs.words import percent

SHOWN_LEVELS = 25
NO_BOOK = {
    "contracts": "A tariff file has no contracts, so both sides have the warehouse's vehicles and its experience.",
    "test quotes": "Tariff files have no contracts, so these are the made-up test quotes of the newer, and no book.",
}


def run(arguments: Namespace) -> None:
    with comparison.compared(arguments.old, arguments.new, arguments.cap) as connection:
        impact = warehouse.rows(connection, comparison.IMPACT, [arguments.cap])
        (counts,) = warehouse.rows(connection, comparison.COUNTS)
        movers = warehouse.rows(connection, comparison.LARGEST_CHANGES)
    if arguments.format == "json":
        print(json.dumps(counts | {"cap": arguments.cap, "impact": impact, "largest_changes": movers}, indent=1))
        return
    print(
        f"{counts['compared']:,} contract-coverages are compared, on commercial premium per vehicle. "
        f"{counts['only_old']:,} are priced only in the old warehouse, and {counts['only_new']:,} only in the new."
    )
    if "priced" in counts:
        print(NO_BOOK[counts["priced"]], f"{counts['averaged']:,} have a level that the file prices at the average.")
    for (coverage, _, factor), rows in groupby(impact, lambda row: (row["coverage"], row["cut"], row["factor"])):
        print(
            printable(f"\n{coverage}, {'overall' if factor == 'overall' else 'by ' + factor}\n")
            + _cut(list(rows), arguments.cap)
        )
    if movers:
        cells = [
            [
                row["contract_id"],
                row["coverage"],
                amount(row["current_premium"]),
                amount(row["new_premium"]),
                percent(row["change"], True),
            ]
            for row in movers
        ]
        print("\nLargest winners and losers\n" + table(["contract", "coverage", "old", "new", "change"], cells))


def _cut(rows: list[Row], cap: float) -> str:
    headers = [
        "",
        "contracts",
        "old",
        "new",
        "change",
        "from tariff",
        "from credibility",
        "winners",
        "losers",
        f"cost of a {cap:.0%} cap",
    ]
    cells = [
        [
            row["level"],
            *(amount(row[key]) for key in ("contracts", "current_premium", "new_premium")),
            percent(row["change"], True),
            *(amount(row[key]) for key in ("frequency_effect", "credibility_effect", "winners", "losers", "cap_cost")),
        ]
        for row in rows[:SHOWN_LEVELS]
    ]
    return table(headers, cells) + f"\nAnd {len(rows) - SHOWN_LEVELS} more: --format json gives all." * (
        len(rows) > SHOWN_LEVELS
    )
