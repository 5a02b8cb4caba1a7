"""What a newer tariff changes: its own impact macro, on the contracts that both warehouses price."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ratehouse import warehouse
from ratehouse.databases.sql_text import literal
from ratehouse.errors import BadInput
from ratehouse.warehouse.tariff_files import is_tariff_file

# The old price is scaled to the new fleet, so that a vehicle bought or sold is no change of tariff.
CHANGES = """
    create temp table changes as
    with paired as (
        select
            contract_id, coverage, new.commercial_premium as new_premium,
            old.commercial_premium * new.vehicles / old.vehicles as current_premium,
            new.prior_commercial_premium * old.commercial_premium / old.prior_commercial_premium as at_old_coefficient
        from {} as new inner join ratehouse_older.{} as old using (contract_id, coverage)
        where old.commercial_premium > 0 and new.commercial_premium > 0
    )
    select
        contract_id, coverage, 'warehouse' as basis, current_premium, new_premium, new_premium / current_premium - 1
            as change,
        at_old_coefficient - current_premium as frequency_effect, new_premium - at_old_coefficient as credibility_effect
    from paired
"""
IMPACT = """
    select * exclude (basis) from premium_impact('changes', ?) order by coverage, cut <> 'overall', cut, factor, level
"""
COUNTS = "from counts"
PAIRED = """
    create temp table counts as
    select
        compared,
        (select count(*) from ratehouse_older.main.tariff_contracts) - compared as only_old,
        (select count(*) from tariff_contracts) - compared as only_new
    from (select count(*) as compared from changes)
"""
LARGEST_CHANGES = """
    select contract_id, coverage, current_premium, new_premium, change from changes
    where abs(new_premium - current_premium) > 0.005
    qualify row_number() over (
        partition by change > 0 order by abs(new_premium - current_premium) desc, contract_id, coverage
    ) <= 5
    order by new_premium - current_premium
"""


@contextmanager
def compared(old: Path, new: Path, cap: float) -> Iterator[warehouse.Connection]:
    """A connection on which the queries above run."""
    if not 0 <= cap < 1e6:
        raise BadInput("--cap is a share, such as 0.15 for 15%.")
    if is_tariff_file(old) or is_tariff_file(new):
        from ratehouse.warehouse.repricing import repriced

        paired = repriced(old, new)
    else:
        paired = _paired(old, new)
    with paired as connection:
        if not warehouse.column(connection, "select count(*) from changes")[0]:
            raise BadInput(f"{old} and {new} give a premium to no contract in common.")
        yield connection


@contextmanager
def _paired(old: Path, new: Path) -> Iterator[warehouse.Connection]:
    prices = []
    for path in (new, old):
        with warehouse.open_warehouse(path) as connection:
            warehouse.require_macro(connection, "premium_impact", path)
            # An older warehouse has that column only in a step.
            is_whole = "prior_commercial_premium" in warehouse.column(connection, "describe tariff_contracts")
            prices.append("main.tariff_contracts" if is_whole else "main_internal.contract_prices")
    if old.samefile(new):
        raise BadInput(f"{new}: is named twice. Compare two warehouses.")
    with warehouse.open_warehouse(new) as connection:
        connection.execute(
            f"attach {literal(old.absolute())} as ratehouse_older (read_only); {CHANGES.format(*prices)}; {PAIRED}"
        )
        yield connection
