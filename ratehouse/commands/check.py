"""`ratehouse check`: the inputs as Ratehouse reads them, without dbt."""

import csv
import sys
import tempfile
from argparse import Namespace
from pathlib import Path

import duckdb

from ratehouse import book, project
from ratehouse.display import printable
from ratehouse.errors import BadInput
from ratehouse.intake.layout import header_key
from ratehouse.intake.sources import Staged
from ratehouse.intake.staging import StagedBook, stage_book, staging_connection
from ratehouse.settings import value_of
from ratehouse.sql_text import identifier, literal

SHOWN_ERRORS = 10


def run(arguments: Namespace) -> None:
    wanted = book.from_arguments(arguments)
    with tempfile.TemporaryDirectory(prefix="ratehouse-") as folder, staging_connection(Path(folder)) as connection:
        staged = stage_book(connection, wanted, Path(folder))
        lines, refusals = [], []
        for name, each in staged.inputs.items():
            count, errors = _errors(connection, each)
            lines += [f"{name}: {each.label}, {each.rows:,} rows, with {', '.join(each.columns)}.", *errors]
            if count > value_of(wanted.settings, "max_rejected_share") * each.rows:
                refusals.append(
                    f"{each.label}: {count:,} of {each.rows:,} rows cannot be read, which is over max_rejected_share."
                )
            if arguments.show:
                _show(connection, name, staged)
        lines += [f"{name}: {len(rows)} rows of assumptions." for name, rows in staged.assumptions.items() if rows]
        lines += staged.notes + (
            [] if value_of(wanted.settings, "normalise_ids") else _id_mismatches(connection, staged)
        )
    print(printable("\n".join(lines)), file=sys.stderr if arguments.show or refusals else sys.stdout)
    if refusals:
        raise BadInput("\n".join(refusals))


def _errors(connection: duckdb.DuckDBPyConnection, staged: Staged) -> tuple[int, list[str]]:
    if "intake_error" not in connection.sql(f"from {staged.relation}").columns:
        return 0, []
    found = connection.execute(
        f"select row_number, intake_error, count(*) over () from {staged.relation} "
        f"where intake_error is not null order by row_number limit {SHOWN_ERRORS}"
    ).fetchall()
    count = found[0][2] if found else 0
    return count, [f"{staged.locate(row)}, {error}." for row, error, _ in found] + [
        f"And {count - len(found):,} more."
    ] * (count > len(found))


def _show(connection: duckdb.DuckDBPyConnection, name: str, book: StagedBook) -> None:
    staged, specs = book.inputs[name], project.schema()["inputs"][name]
    by_key = {header_key(column): identifier(column) for column in staged.columns}
    keys, shown = [key for key in specs if key in by_key] + sorted(set(by_key) - set(specs)), []
    for key in keys:
        kind, text = specs.get(key, {}).get("type"), f"trim({by_key[key]}::text)"
        codes = [row for row in book.assumptions.get("code_mappings", []) if header_key(row["column_name"]) == key]
        if codes:
            text = (
                f"case lower({text}) "
                + " ".join(f"when {literal(row['code'].lower())} then {literal(row['value'])}" for row in codes)
                + f" else {text} end"
            )
        elif kind in ("number", "integer"):
            text = rf"regexp_replace({by_key[key]}::double::text, '\.0$', '')"
        elif kind == "date":
            text = f"{by_key[key]}::date"
        shown.append(rf"regexp_replace(lower({text}), '[\s_-]+', '_', 'g')" if kind == "code" else text)
    writer, result = (
        csv.writer(sys.stdout, lineterminator="\n"),
        connection.execute(f"select {', '.join(shown)} from {staged.relation}"),
    )
    writer.writerow(keys)
    while batch := result.fetchmany(10_000):
        writer.writerows(batch)


def _id_mismatches(connection: duckdb.DuckDBPyConnection, book: StagedBook) -> list[str]:
    messages = []
    for column in ("contract_id", "vehicle_id"):
        if all(
            name in book.inputs and column in map(header_key, book.inputs[name].columns)
            for name in ("policies", "claims")
        ):
            policies, claims = (
                f"select distinct trim({column}::text) as id from {book.inputs[name].relation}"
                for name in ("policies", "claims")
            )
            messages += [
                f'{column} is spelled differently in the claims, such as "{theirs}" for "{ours}" in the policies. '
                "If they are the same, use --set normalise_ids=true."
                for theirs, ours in connection.execute(rf"""
                    with policies as ({policies}), lost as ({claims} except from policies)
                    select lost.id, policies.id from lost inner join policies
                        on regexp_replace(upper(lost.id), '^0+|\.0+$', '', 'g') = regexp_replace(upper(policies.id),
                            '^0+|\.0+$', '', 'g')
                    order by all limit 1
                """).fetchall()
            ]
    return messages
