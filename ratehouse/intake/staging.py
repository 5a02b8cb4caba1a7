"""A whole book, read and staged."""

import re
from collections import Counter
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import duckdb

from ratehouse.books import project
from ratehouse.books.book import Book, EarlierReading
from ratehouse.books.macros import macro
from ratehouse.books.settings import factor_names
from ratehouse.databases.connections import connect
from ratehouse.errors import BadInput, suggestion
from ratehouse.intake.assumptions import Assumptions, assumption_sources, code_mappings, read_assumption
from ratehouse.intake.derivations import ingredients
from ratehouse.intake.files import Reader
from ratehouse.intake.layout import Layout, header_key, near_misses
from ratehouse.intake.sources import Staged, stage

FEW_VALUES = 20


@dataclass(frozen=True)
class StagedBook:
    inputs: dict[str, Staged]
    assumptions: Assumptions
    assumption_labels: dict[str, str]
    notes: list[str]


def staging_connection(folder: Path, memory: str = "1500MB") -> duckdb.DuckDBPyConnection:
    """A large untidy file spills into `folder`."""
    return connect(memory_limit=memory, temp_directory=str(folder / "spill"))


def stage_book(
    connection: duckdb.DuckDBPyConnection, book: Book, folder: Path, skipped: Collection[str] = ()
) -> StagedBook:
    sources = assumption_sources(book.assumptions) if book.assumptions else {}
    read = {name: read_assumption(connection, name, each, book.settings, folder) for name, each in sources.items()}
    labels, assumptions = (
        {name: label for name, (label, _) in read.items()},
        {name: rows for name, (_, rows) in read.items()},
    )
    if monitored := book.tariffs.get("monitored_tariff"):
        assumptions = {name: [dict(row) for row in rows] for name, rows in monitored.assumptions.items()} | assumptions
    if book.inputs and "policies" not in book.inputs and factor_names(book.settings):
        raise BadInput("Factors are columns of the policies, and no policies were given.")
    inputs: dict[str, Staged] = {}
    # The claims come first, since their columns say whether the policies may have some for each coverage.
    for name in sorted((each for each in book.inputs if each not in skipped), key=lambda each: each != "claims"):
        layout = _layout(name, book, assumptions)
        if name == "policies":
            claims = (
                inputs["claims"].columns if "claims" in inputs else ["coverage"] if "claims" in book.inputs else None
            )
            coverages = partial(macro("coverage_columns"), factors=factor_names(book.settings), claim_names=claims)
            layout = replace(layout, more_types=partial(_coverage_types, coverages, layout.types))
        staged = stage(Reader(connection, name, layout, book.settings, folder / f"{name}.parquet"), book.inputs[name])
        if not staged.rows:
            raise BadInput(f"{staged.label}: has a header and no rows.")
        inputs[name] = replace(staged, coverages=coverages(staged.columns)) if name == "policies" else staged
    inputs = {name: inputs[name] for name in book.inputs if name in inputs}
    _require_renames(book, inputs, skipped)
    notes = [
        f"{staged.label}: {'; '.join(staged.reading.notes)}." for staged in inputs.values() if staged.reading.notes
    ]
    notes += _unused_column_notes(inputs, book)
    return StagedBook(inputs, assumptions, labels, notes + _join_coverage_spellings(connection, inputs, assumptions))


def _layout(name: str, book: Book, assumptions: Assumptions) -> Layout:
    specs = project.schema()["inputs"][name]
    mapped = _named_columns(assumptions, "code_mappings")
    types = {column: "text" if column in mapped else spec["type"] for column, spec in specs.items()}
    required: list[tuple[str, ...]] = [(column,) for column, spec in specs.items() if spec.get("required")]
    if name == "policies":
        surcharged = [row["column_name"] for row in assumptions.get("surcharges", []) if row["column_name"]]
        made_of = ingredients(assumptions.get("derived_factors", []), factor_names(book.settings) + surcharged)
        required += [group for factor in factor_names(book.settings) for group in made_of.required[factor]]
        required += [("contract_id",)] if "claims" in book.inputs else []
        types |= {column: kind for column, kind in made_of.types.items() if header_key(column) not in specs}
        types |= dict.fromkeys(surcharged, "number")
    required += [("contract_id",)] if name == "claims" and "policies" in book.inputs else []
    required += map(tuple, project.schema()["alternatives"].get(name, []))
    # `claims.Date=occurrence_date` renames in one input alone.
    renames = {old.removeprefix(f"{name}."): new for old, new in book.renames.items()}
    named = [*book.settings.get("triangle_columns", [])] if name == "triangles" else []
    if name == "policies":
        named += _named_columns(assumptions, "exclusions")
        named += book.settings.get("credibility_class", [])[:1] + book.settings.get("intensive_use", [])[:1]
    curves = _curves(book, assumptions) if name == "policies" else {}
    earlier = book.tariffs["monitored_tariff"].readings[name] if book.tariffs else EarlierReading()
    return Layout(
        types, required, renames, name == "triangles", frozenset(map(header_key, named)), curves, earlier=earlier
    )


def _coverage_types(
    coverages: Callable[[list[str]], dict[str, dict[str, str]]], types: dict[str, str], names: list[str]
) -> dict[str, str]:
    """The models give each coverage that has columns of its own its rows. Those columns are read as numbers here."""
    return {column: types[measure] for each in coverages(names).values() for measure, column in each.items()}


def _named_columns(assumptions: Assumptions, name: str) -> set[str]:
    return {header_key(row["column_name"]) for row in assumptions.get(name, []) if row["column_name"]}


def _curves(book: Book, assumptions: Assumptions) -> dict[str, int]:
    """A factor keeps its spelling if it has few values, or if anything else names them."""
    spelled = ("level_groups", "places", "relativity_overrides", "current_tariff")
    banded = {row["factor"] for row in assumptions.get("factor_bands", [])}
    for tariff in book.tariffs.values():
        banded |= {*tariff.curves, *tariff.readings["policies"].numbers}
    codes = {row["factor"] for name in spelled for row in assumptions.get(name, [])} - banded
    codes |= set(book.settings.get("unbanded_factors", []))
    codes |= {row["factor"] for row in assumptions.get("derived_factors", []) if row["function"] == "prefix"}
    # A word or a whole number is spelled alike either way.
    named = {
        header_key(row["column_name"] or "")
        for name, column in (("exclusions", "value"), ("code_mappings", "code"))
        for row in assumptions.get(name, [])
        if not re.fullmatch(r"\D*|-?\d+", row[column] or "")
    }
    return {
        factor: 1 if factor in banded else FEW_VALUES + 1
        for factor in factor_names(book.settings)
        if factor not in codes and header_key(factor) not in named
    }


def _require_renames(book: Book, inputs: dict[str, Staged], skipped: Collection[str]) -> None:
    present = [column for staged in inputs.values() for column in staged.columns]
    for old, new in book.renames.items():
        if not skipped and header_key(Layout({}).name_of(new)) not in map(header_key, present):
            raise BadInput(f'--rename {old}={new}: no input has a column "{old}".{suggestion(old, present)}')


def _unused_column_notes(inputs: dict[str, Staged], book: Book) -> list[str]:
    """An optional column under another name changes prices without an error, so near misses are pointed out."""
    notes = []
    for name, staged in inputs.items():
        specs = project.schema()["inputs"][name]
        spare = [
            column
            for column in staged.columns
            if header_key(column) not in specs
            and column not in [*factor_names(book.settings), *staged.coverage_columns]
        ]
        for column, other in near_misses(
            [each for each in specs if each not in map(header_key, staged.columns)], spare
        ):
            notes.append(
                f'{staged.label}: "{other}" is not used. If it is the {column}, add --rename "{other}={column}".'
            )
    return notes


def _join_coverage_spellings(
    connection: duckdb.DuckDBPyConnection, inputs: dict[str, Staged], assumptions: Assumptions
) -> list[str]:
    """Coverages that differ only in case or spacing are one, under the spelling that the first input uses most."""
    mappings = assumptions.get("code_mappings", [])
    mapped = {row["code"].lower(): row["value"] for row in code_mappings(assumptions, "coverage")}
    of_columns = [name for staged in inputs.values() for name in staged.coverages if name.lower() not in mapped]
    usual = {header_key(value): value for value in [*of_columns, *mapped.values()]}
    variants = {}
    for staged in inputs.values():
        if "coverage" in map(header_key, staged.columns):
            counts: Counter[str] = Counter()
            for spelling, count in connection.execute(
                f"select coverage::text, count(*) from {staged.relation} where coverage is not null "
                "group by all order by all"
            ).fetchall():
                counts[spelling.strip()] += count
            for spelling, _ in counts.most_common():
                if (
                    spelling
                    and spelling.lower() not in mapped
                    and usual.setdefault(header_key(spelling), spelling) != spelling
                ):
                    variants[spelling] = usual[header_key(spelling)]
    for rows in assumptions.values():
        for row in rows:
            row |= {
                key: usual.get(header_key(row[key]), row[key]) for key in ("coverage", "cost_coverage") if row.get(key)
            }
    if variants:
        codes = {spelling.lower(): value for spelling, value in variants.items()}
        assumptions["code_mappings"] = mappings + [
            {"column_name": "coverage", "code": code, "value": value} for code, value in codes.items()
        ]
    return [f'The coverage "{spelling}" is read as "{value}".' for spelling, value in variants.items()]
