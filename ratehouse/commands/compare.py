"""`ratehouse compare`: the newer warehouse's own impact macro, on the contracts that both price."""

import json
from argparse import Namespace
from itertools import groupby

from ratehouse import warehouse
from ratehouse.display import amount, percent, printable, table
from ratehouse.errors import BadInput
from ratehouse.sql_text import literal
from ratehouse.warehouse import Row

SHOWN_LEVELS = 25
# The old price is scaled to the new fleet, so that a vehicle bought or sold is no change of tariff.
CHANGES = """
    create temp table changes as
    with paired as (
        select
            contract_id, coverage, new.commercial_premium as new_premium,
            old.commercial_premium * new.vehicles / old.vehicles as current_premium,
            new.prior_commercial_premium * old.commercial_premium / old.prior_commercial_premium as at_old_coefficient
        from main_internal.contract_prices as new
        inner join {old}.main_internal.contract_prices as old using (contract_id, coverage)
        where old.commercial_premium > 0 and new.commercial_premium > 0
    )
    select
        contract_id, coverage, 'warehouse' as basis, current_premium, new_premium, new_premium / current_premium - 1
            as change,
        at_old_coefficient - current_premium as frequency_effect, new_premium - at_old_coefficient as credibility_effect
    from paired
"""


def run(arguments: Namespace) -> None:
    if not 0 <= arguments.cap < 1e6:
        raise BadInput("--cap is a share, such as 0.15 for 15%.")
    with warehouse.open_warehouse(arguments.old) as connection:
        warehouse.require_macro(connection, "premium_impact", arguments.old)
    with warehouse.open_warehouse(arguments.new) as connection:
        warehouse.require_macro(connection, "premium_impact", arguments.new)
        if arguments.old.samefile(arguments.new):
            raise BadInput(f"{arguments.new}: is named twice. Compare two warehouses.")
        connection.execute(f"attach {literal(arguments.old.absolute())} as ratehouse_older (read_only)")
        connection.execute(CHANGES.format(old="ratehouse_older"))
        impact = warehouse.rows(
            connection,
            f"select * exclude (basis) from premium_impact('changes', {arguments.cap}) "
            "order by coverage, cut <> 'overall', cut, factor, level",
        )
        (counts,) = warehouse.rows(
            connection,
            """
            select
                compared,
                (select count(*) from ratehouse_older.main.tariff_contracts) - compared as only_old,
                (select count(*) from tariff_contracts) - compared as only_new
            from (select count(*) as compared from changes)
        """,
        )
        movers = warehouse.rows(
            connection,
            """
            select contract_id, coverage, current_premium, new_premium, change from changes
            where abs(new_premium - current_premium) > 0.005
            qualify row_number() over (partition by change > 0
            order by abs(new_premium - current_premium) desc, contract_id, coverage) <= 5
            order by new_premium - current_premium
        """,
        )
    if not impact:
        raise BadInput(f"{arguments.old} and {arguments.new} give a premium to no contract in common.")
    if arguments.format == "json":
        print(json.dumps(counts | {"cap": arguments.cap, "impact": impact, "largest_changes": movers}, indent=1))
        return
    print(
        f"{counts['compared']:,} contract-coverages are compared, on commercial premium per vehicle. "
        f"{counts['only_old']:,} are priced only in the old warehouse, and {counts['only_new']:,} only in the new."
    )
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
