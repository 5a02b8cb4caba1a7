"""A rebuild starts from a copy of the last warehouse. Each step then decides for itself whether its table still holds.

The rule is in macros/engines/duckdb_rebuild.sql. This module keeps the records that it reads.
"""

import hashlib
import json
import shutil
from collections.abc import Collection
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path

import duckdb

from ratehouse import warehouse
from ratehouse.books import project
from ratehouse.books.book import Book
from ratehouse.building import facts
from ratehouse.building.publication import STORAGE
from ratehouse.databases.sql_text import identifier
from ratehouse.errors import BadInput
from ratehouse.intake.staging import StagedBook
from ratehouse_udfs.words import listed

COMPARED = ("fingerprint", "input_hash", "assumption_hash", "setting_hash")
LIBRARIES = ("duckdb", "numpy", "scikit-learn", "scipy")
BUILT, EARLIER = "main_internal.built_steps", "main_internal.earlier_steps"
RECORDS = {
    "name": "The step or the seed.",
    "recipe": "A hash of its compiled SQL, and of the content of all that it reads.",
    "content": "A checksum of its table.",
    "was_kept": "Whether the last build kept its table.",
}
STORED_OBJECTS = """
    select 'table', schema_name, table_name from duckdb_tables() where table_name <> 'earlier_steps'
    union select 'view', schema_name, view_name from duckdb_views() where not internal
    union select 'macro table', schema_name, function_name from duckdb_functions()
    where not internal and function_type = 'table_macro'
"""


def fingerprints(book: Book) -> list[list[str]]:
    """For `build_info`, beside the hashes of the inputs and the assumptions."""
    specs = project.schema()["settings"]
    code = [project.content_hash(), facts.kernel_hash(), *map(version, LIBRARIES)]
    # What a reading setting changes shows in the hash of what was read.
    given = {name: value for name, value in book.settings.items() if not specs[name].get("reading")}
    return [
        ["fingerprint", "code", _hash(code)],
        *(["setting_hash", name, _hash(value)] for name, value in given.items()),
    ]


def named_by_content(staged: StagedBook, build_facts: list[list[str]]) -> StagedBook:
    """Renames the staged files, so that other content gives other SQL."""
    hashes = {name: value for kind, name, value in build_facts if kind == "input_hash"}
    inputs = {
        name: replace(each, path=each.path.rename(each.path.with_stem(f"{name}_{hashes[name][:32]}")))
        for name, each in staged.inputs.items()
    }
    return replace(staged, inputs=inputs)


def reuse(target: Path, built: Path, build_facts: list[list[str]]) -> set[str] | None:
    """If the same code built the target, copies it to `built`. Returns what changed, which only the summary reads."""
    try:
        with warehouse.open_warehouse(target) as connection:
            stored = connection.execute("select kind, name, value from build_info").fetchall()
            old, new = ({tuple(fact) for fact in each if fact[0] in COMPARED} for each in (stored, build_facts))
            if any(kind == "fingerprint" for kind, _, _ in old ^ new):
                return None
            shutil.copyfile(target, built)
    except BadInput:
        return None
    return {name for _, name, _ in old ^ new}


def start(built: Path, staged: StagedBook, wanted: Collection[str]) -> None:
    """Loads the seeds, and drops all that this build would not write."""
    with duckdb.connect(str(built), config=dict(STORAGE)) as connection:
        columns = "(name text, recipe text, content text, was_kept boolean)"
        connection.execute(f"create schema if not exists main_internal; create table if not exists {BUILT} {columns}")
        connection.execute(f"create or replace table {EARLIER} as from {BUILT}")
        for kind, schema, name in connection.execute(STORED_OBJECTS).fetchall():
            if kind != "table" or name not in wanted:
                connection.execute(f"drop {kind} {identifier(schema)}.{identifier(name)}")
        connection.execute(f"{facts.seed_statements(staged)}; create table {BUILT} {columns}")
        connection.execute(f"comment on table {BUILT} is 'What a rebuild compares, to decide whether to keep a step.'")
        for column, meaning in RECORDS.items():
            connection.execute(f"comment on column {BUILT}.{column} is '{meaning}'")
        seeds = [[name, _hash(rows)] for _, name, _, rows in facts.seeds(staged)]
        connection.executemany(f"insert into {BUILT} values (?, null, ?, false)", seeds)


def finish(built: Path, changed: set[str] | None) -> str:
    """Says what was done, if this was a rebuild."""
    with duckdb.connect(str(built), config=dict(STORAGE)) as connection:
        tables = f"select count(*) from {BUILT} where recipe is not null and recipe <> content"
        (count,), (redone,) = (warehouse.column(connection, tables + each) for each in ("", " and not was_kept"))
        connection.execute(f"drop table {EARLIER}")
    if changed is None:
        return ""
    cause = f"Only {listed(sorted(changed))} changed" if changed else "No input, assumption or setting changed"
    return f"{cause}, so {redone} of {count} steps were redone."


def _hash(value: object) -> str:
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()
