"""A comparison with a tariff file, which has no contracts of its own."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ratehouse import warehouse
from ratehouse.books.rendering import Models
from ratehouse.databases.sql_text import identifier, literal
from ratehouse.errors import BadInput
from ratehouse.warehouse.quoting.requests import quoted_columns
from ratehouse.warehouse.tariff_files import as_warehouse, is_tariff_file, text
from ratehouse.warehouse.tariff_files.pricer import Pricer

# Experience is left as the warehouse has it, so the whole change is the tariff's.
CHANGES = """
    create temp table other_prices as
    select contract_id, coverage, commercial_premium, unknown_levels
    from ratehouse_other.main_internal.quote_table('other_lines', 'average');
    create temp table changes as
    with paired as (
        select
            contract_id, coverage, own.commercial_premium as own_premium,
            own.commercial_premium * other.commercial_premium / own.prior_commercial_premium as other_premium
        from own_prices as own inner join other_prices as other using (contract_id, coverage)
        where own.commercial_premium > 0 and other.commercial_premium > 0
    )
    select
        contract_id, coverage, 'warehouse' as basis, {old} as current_premium, {new} as new_premium,
        new_premium / current_premium - 1 as change, new_premium - current_premium as frequency_effect,
        0e0 as credibility_effect
    from paired;
    create temp table counts as
    select
        count(*) as compared, 0 as {only_other}, (select count(*) from own_prices) - count(*) as {only_own},
        (select count(unknown_levels) from other_prices) as averaged, {priced} as priced
    from changes
"""
LINES = """
    create temp table other_lines as
    select
        row_number() over () as line, false as as_rated, true as as_renewed, true as has_levels, contract_id, coverage,
        null::text as class, vehicles, surcharge, null::bigint as year, null::double as exposure,
        null::double as claim_count, null::double as claim_amount, null::date as effective_date {}
    from own_risks semi join (from ratehouse_other.main.tariff_terms where rate_level is not null) using (coverage)
"""


@contextmanager
def repriced(old: Path, new: Path) -> Iterator[warehouse.Connection]:
    """The warehouse's vehicles are priced by the file too. Two files price the test quotes of the newer."""
    own, other = (old, new) if is_tariff_file(new) and not is_tariff_file(old) else (new, old)
    copy = as_warehouse.copy_of(text.read(other))
    with warehouse.open_warehouse(other) as connection:
        names = quoted_columns(connection)
    with warehouse.open_warehouse(own) as connection:
        connection.execute(f"attach {literal(copy.path)} as ratehouse_other (read_only)")
        values = _test_risks(connection, own) if is_tariff_file(own) else _vehicles(connection, own)
        listed = "".join(f", {values.get(name, 'null::text')} as value_{n}" for n, name in enumerate(names, 1))
        sides = ("own", "other") if own is old else ("other", "own")
        connection.execute(LINES.format(listed))
        connection.execute(
            CHANGES.format(
                old=f"{sides[0]}_premium",
                new=f"{sides[1]}_premium",
                priced=literal("test quotes" if is_tariff_file(own) else "contracts"),
                **{f"only_{sides[0]}": "only_old", f"only_{sides[1]}": "only_new"},
            )
        )
        yield connection


def _vehicles(connection: warehouse.Connection, path: Path) -> dict[str, str]:
    """Creates `own_risks` and `own_prices`, and returns each factor's column. A step stands for its usual number."""
    warehouse.require_macro(connection, "premium_impact", path)
    if "prior_commercial_premium" not in warehouse.column(connection, "describe tariff_contracts"):
        raise BadInput(f"{path}: is too old to set against a tariff file. Build it again.")
    has_values = "renewal_levels" in warehouse.column(connection, "describe tariff_vehicles")
    factors, columns, joins = warehouse.factor_columns(connection), "", ""
    for n, (name, column) in enumerate(factors.items()):
        pointer = literal("/" + name.replace("~", "~0").replace("/", "~1"))
        given = f"coalesce(renewal_levels ->> {pointer}, cells.{column})" if has_values else f"cells.{column}"
        columns += f", coalesce(usual_{n}.value, {given}) as factor_{n}"
        joins += f" left join (from usual where factor = {literal(name)}) as usual_{n} on usual_{n}.level = {given}"
    connection.execute(f"""
        create temp view own_prices as from tariff_contracts;
        create temp view own_risks as
        with usual as (
            select factor, level, first(value order by exposure desc, value) as value from factor_levels
            where treatment like 'found %' group by all having not bool_or(value = level)
        )
        select own.contract_id, own.coverage, own.vehicles, own.surcharge {columns}
        from tariff_vehicles as own inner join tariff_cells as cells using (coverage, cell_id) {joins}
    """)
    return {name: f"factor_{n}" for n, name in enumerate(factors)}


def _test_risks(connection: warehouse.Connection, path: Path) -> dict[str, str]:
    pricer = Pricer(text.read(path))
    risks = [
        {"contract_id": f"test quote {number}", "coverage": price["coverage"], "vehicles": 1, "surcharge": surcharge}
        | {"premium": price.get("commercial_premium"), "given": values}
        for number, test in enumerate(pricer.document["test_quotes"], 1)
        if "prices" in test and not any(row.keys() & {"vehicles", "year"} for row in test["rows"])
        for values, surcharge in [pricer.columns.values(pricer.lines(test["rows"])[0], pricer.first_day)]
        for price in test["prices"]
    ]
    types = dict.fromkeys(("contract_id", "coverage"), "text") | dict.fromkeys(
        ("vehicles", "surcharge", "premium"), "double"
    )
    listing = "create temp table own_risks as select unnest(from_json(?, ?), max_depth := 2)"
    connection.execute(listing, [json.dumps(risks), json.dumps([types | {"given": ["text"]}])])
    values = {name: f"given[{n}]" for n, name in enumerate(pricer.columns.factors, 1)}
    cuts = "".join(f", {each} as {identifier(f'level_{n}')}" for n, each in enumerate(values.values(), 1))
    cuts = f"(select *, 'all' as segment, 'all' as fleet_size_band, 'all' as frequency_band {cuts} from own_risks)"
    impact = Models(connection, {"factors": list(values), "severity_factors": ["none"]}).macro("impact")
    connection.execute(f"""
        create temp view own_prices as
        select *, premium as commercial_premium, premium as prior_commercial_premium from own_risks;
        create temp macro premium_impact(changes_table, renewal_cap) as table
        from ({impact("(from query_table(changes_table))", cuts, "renewal_cap")})
        where cut in ('overall', 'change', 'factor')
    """)
    return values
