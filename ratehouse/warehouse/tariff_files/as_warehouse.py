"""A tariff file as a small warehouse with no contracts, so that the same macros price and explain it."""

import json
import shutil
import tempfile
import threading
import weakref
from pathlib import Path

from ratehouse import warehouse
from ratehouse.books import project
from ratehouse.books.rendering import Models
from ratehouse.databases.connections import connect
from ratehouse.databases.sql_text import identifier, literal
from ratehouse.warehouse import Row
from ratehouse.warehouse.tariff_files import Document, layout

MOST_KEPT = 8
# Chain Ladder by month reads only the sums by age and by delay. These cells have the same sums as the claims had.
COMPLETION = f"""
    alter table coverages rename to tariff_terms;
    create table build_info as
        select 'setting' as kind, name, value from settings
        union all select 'ratehouse', 'format_version', '{warehouse.FORMAT_VERSION}';
    create or replace table year_development as from late_reports inner join year_development using (coverage, year);
    create table credibility_classes as select *, true as selected from classes;
    alter table development_factors add column is_tail boolean default true;
    alter table actual_vs_expected add column year bigint default 0;
    create table main_internal.reported_cells as
        select coverage, measure, 99999 as age, months as delay, of_delay as amount from report_months
        where of_delay is not null
        union all select coverage, measure, months, 0, of_age from report_months where of_age is not null
        union all select coverage, measure, 99999, 0, -sum(of_age) from report_months group by coverage, measure;
    insert into main_assumptions.rate_targets by name select coverage, basis from tariff_terms where basis is not null;
    insert into main_assumptions.tariff_edits by name select distinct action, reason from applied_edits;
    create table main.build_notes (topic text);
    create table main_internal.contract_moments (contract_id text);
    drop table settings; drop table late_reports; drop table classes;
"""


class Copy:
    """Its file lasts as long as it does."""

    def __init__(self, document: Document) -> None:
        folder = Path(tempfile.mkdtemp(prefix="ratehouse-"))
        weakref.finalize(self, shutil.rmtree, folder, ignore_errors=True)
        self.path = folder / "tariff.duckdb"
        with connect() as connection:
            connection.execute(f"attach {literal(self.path)} as tariff; use tariff")
            loaded(connection, document).run_hook("store_quote_macro", "tariff_terms")


_copies: dict[str, Copy] = {}
_lock = threading.Lock()


def copy_of(document: Document) -> Copy:
    with _lock:
        _copies[document["hash"]] = copy = _copies.pop(document["hash"], None) or Copy(document)
        if len(_copies) > MOST_KEPT:
            del _copies[next(iter(_copies))]
        return copy


def loaded(connection: warehouse.Connection, document: Document) -> Models:
    def create(name: str, columns: dict[str, str], rows: list[Row]) -> None:
        listed = "select unnest(from_json(?, ?), recursive := true)"
        connection.execute(f"create table {name} as {listed}", [json.dumps(rows), json.dumps([columns])])

    connection.execute("create schema main_internal; create schema main_assumptions")
    assumptions = project.schema()["assumptions"]
    for name, spec in assumptions.items():
        create(f"main_assumptions.{name}", dict.fromkeys(spec["columns"], "text"), document.get(name, []))
    for name, table in layout.TABLES.items():
        if name not in assumptions and name not in ("factors", "levels"):
            create(name, table.columns, document[name])
            connection.execute(f"comment on table {name} is {literal(table.about)}")
    connection.execute(COMPLETION)
    variables = {name: warehouse.list_setting(connection, name) for name in ("factors", "severity_factors")}
    models = Models(connection, dict(variables))
    cells = ["coverage", *map(models.macro("factor_column"), models.macro("tariff_factors")())]
    connection.execute(
        f"create table tariff_cells ({''.join(f'{identifier(each)} text, ' for each in cells)}cell_id int)"
    )
    models = Models(connection, dict(variables))
    # The file has the rules of experience rating beside the other terms.
    models.environment.globals["tariff_rules"] = lambda: "from tariff_terms"
    return models
