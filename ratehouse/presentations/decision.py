"""What was decided, as the report and the committee's workbook show it. Every change is after targets and limits."""

from functools import cached_property

from ratehouse import warehouse
from ratehouse.warehouse import Row
from ratehouse_udfs.words import percent

TOTAL = "All coverages"
# An older warehouse lacks some of the premiums, and each is then the commercial one.
PRICES = """
    create or replace temp view decided_prices as
    select contract_id, coverage, current_premium, commercial_premium, {technical} as technical_premium,
        {renewal} as renewal_premium
    from tariff_contracts where current_premium > 0 and {renewal} is not null
"""
PATH = """
    select
        coverage, count(distinct contract_id) as contracts, sum(current_premium) as current_premium,
        sum(technical_premium) / sum(current_premium) filter (where technical_premium is not null) - 1
            as technical_change,
        sum(coalesce(commercial_premium, renewal_premium)) / sum(current_premium) - 1 as selected_change,
        sum(renewal_premium) as renewal_premium, sum(renewal_premium) / sum(current_premium) - 1 as renewal_change
    from decided_prices group by grouping sets ((coverage), ()) having count(*) > 0 order by coverage nulls last
"""
BILLS = """
    create or replace temp table decided_bills as
    select sum(current_premium) as current_premium, sum(renewal_premium) as renewal_premium
    from {} group by contract_id having sum(current_premium) > 0
"""
RENEWED_CHANGES = """
    create or replace temp table renewed_changes as
    select changes.* replace (renewal_premium as new_premium, renewal_premium / changes.current_premium - 1 as change)
    from premium_changes as changes inner join tariff_contracts using (contract_id, coverage)
"""
# By their upper ends. A change within half a cent is none.
BANDS = {
    -0.25: "down 25% or more",
    -0.1: "down 10% to 25%",
    -1e-9: "down under 10%",
    0: "no change",
    0.1: "up to 10% more",
    0.25: "10% to 25% more",
    1e99: "over 25% more",
}
BILL_BANDS = f"""
    with bills as (
        select
            *, renewal_premium - current_premium as gap,
            if(abs(gap) <= 0.005, 0, round(gap / current_premium, 8)) as change
        from decided_bills
    )
    select
        case {" ".join(f"when change <= {end} then '{name}'" for end, name in BANDS.items())} end as band,
        count(*) as bills, count(*) / sum(count(*)) over () as share, sum(current_premium) as current_premium,
        sum(renewal_premium) as renewal_premium, count(*) filter (where change > 0) as losers,
        count(*) filter (where change < 0) as winners
    from bills group by band order by min(change)
"""


def decided(row: Row) -> str:
    """The target of a row of `Decision.path`, in words."""
    if row["basis"] == "change":
        return f"aim at {percent(row['target_change'], signed=True)}"
    others = "" if row["coverage"] == TOTAL else "the technical price"
    return {"indicated": "the indication", "hold": "hold today's premiums"}.get(row["basis"], others)


class Decision:
    def __init__(self, connection: warehouse.Connection) -> None:
        self.connection, columns = connection, warehouse.column(connection, "describe tariff_contracts")
        own = {name: f"{name}_premium" for name in ("technical", "renewal") if f"{name}_premium" in columns}
        premiums = dict.fromkeys(("technical", "renewal"), "commercial_premium") | own
        connection.execute(PRICES.format(**premiums))
        # A coverage that was free is still on the bill.
        on_bills = "(from tariff_contracts where renewal_premium is not null)" if "renewal" in own else "decided_prices"
        connection.execute(BILLS.format(on_bills))
        moved = "select 1 from tariff_contracts where abs(renewal_premium - commercial_premium) > 1e-6 limit 1"
        self.is_limited = "renewal" in own and bool(warehouse.column(connection, moved))
        """Whether a target or a limit takes any renewal away from its commercial premium."""

    @cached_property
    def path(self) -> list[Row]:
        """From the indication to the renewals, by coverage. The last row is the total."""
        has_indications = warehouse.has_table(self.connection, "rate_indications")
        indicated = {row["coverage"]: row for row in self._rows("from rate_indications")} if has_indications else {}
        terms = {row["coverage"]: row for row in self._rows("from tariff_terms")}
        rows = [
            row
            | {"indicated_change": indicated.get(row["coverage"], {}).get("weighted_change")}
            | {name: terms.get(row["coverage"], {}).get(name) for name in ("basis", "target_change")}
            for row in self._rows(PATH)
        ]
        if known := [row for row in rows if row["indicated_change"] is not None]:
            weighted = sum(row["indicated_change"] * row["current_premium"] for row in known)
            rows[-1]["indicated_change"] = weighted / sum(row["current_premium"] for row in known)
        return [row | {"coverage": TOTAL} if row["coverage"] is None else row for row in rows]

    @cached_property
    def bills(self) -> list[Row]:
        """By band of change."""
        return self._rows(BILL_BANDS)

    @cached_property
    def impact(self) -> str:
        """The name of a table that is shaped as `tariff_impact`, and has the renewal premiums."""
        if not self.is_limited:
            return "tariff_impact"
        cap = float(warehouse.setting(self.connection, "renewal_cap") or 0)
        self.connection.execute(RENEWED_CHANGES)
        self.connection.execute(
            f"create or replace temp table renewed_impact as from premium_impact('renewed_changes', {cap})"
        )
        return "renewed_impact"

    def _rows(self, query: str) -> list[Row]:
        return warehouse.rows(self.connection, query)
