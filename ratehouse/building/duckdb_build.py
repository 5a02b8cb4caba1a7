"""A build on DuckDB."""

import hashlib
import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import duckdb

from ratehouse.book import Book
from ratehouse.building import facts, publication, rebuild
from ratehouse.building.dbt_runs import Dbt, project_hash
from ratehouse.building.held_files import final_path
from ratehouse.building.publication import STORAGE
from ratehouse.errors import BadInput
from ratehouse.intake.staging import StagedBook, stage_book, staging_connection
from ratehouse.scratch import scratch_beside
from ratehouse.settings import factor_names, value_of

WAREHOUSE = "warehouse.duckdb"


def build(book: Book, target: Path, force: bool = False) -> str:
    """Returns what was done, for the summary."""
    target = final_path(target)
    with scratch_beside(target) as folder:
        publication.require_replaceable(target, folder, force)
        with staging_connection(folder) as connection:
            staged = stage_book(connection, book, folder)
        built, variables = folder / WAREHOUSE, facts.variables(book, staged)
        fingerprint = json.dumps(
            [project_hash(), facts.kernel_hash(), book.settings, bool(book.inputs)], sort_keys=True
        )
        variables["build_facts"].append(
            ["fingerprint", "code_and_settings", hashlib.sha256(fingerprint.encode()).hexdigest()]
        )
        changed = None if force else rebuild.reuse(target, built, variables["build_facts"])
        with dbt_on_duckdb(folder, book, staged, variables) as dbt:
            nodes = dbt.runnable()
            names = rebuild.nodes_to_redo(nodes, changed) if changed else list(nodes)
            dbt.build(names)
        notice = publication.publish(built, target, force)
    redone = f"Only {', '.join(sorted(changed or []))} changed, so {len(names)} of {len(nodes)} steps were redone."
    return " ".join(filter(None, [redone if changed else "", notice, f"dbt's log is {dbt.log}"]))


@contextmanager
def dbt_on_duckdb(folder: Path, book: Book, staged: StagedBook, variables: dict[str, Any]) -> Iterator[Dbt]:
    with duckdb.connect(str(folder / WAREHOUSE), config=dict(STORAGE)) as connection:
        connection.execute(facts.seed_statements(staged))
    rows = sum(each.rows for each in staged.inputs.values())
    # Triangles go to their UDFs whole, in lists that cannot spill.
    cells = staged.inputs["triangles"].rows if "triangles" in staged.inputs else 0
    # DuckDB keeps what it wrote in memory up to its limit, and triangles gain nothing from that.
    modest = {"memory_limit": "1GB"} if list(staged.inputs) == ["triangles"] and rows <= 6_000_000 else {}
    # A fit on many factors holds every risk, outside DuckDB's limit.
    modest |= {"memory_limit": "2GB"} if len(factor_names(book.settings)) >= 10 else {}
    options = {
        "memory_limit": value_of(modest | book.settings, "memory_limit"),
        "autoinstall_known_extensions": False,
        "preserve_insertion_order": False,
        "checkpoint_threshold": "1GB",
        # These cost much time on every column, and save no space on such tables.
        "disabled_compression_methods": "alp,alprd,fsst",
    }
    profile = {
        "type": "duckdb",
        "path": WAREHOUSE,
        # A second model at a time fills the cores that dbt and the UDFs leave idle, until memory is what is short.
        "threads": 2 if rows < 20_000_000 and cells < 500_000 else 1,
        "config_options": STORAGE | options,
        "plugins": [{"module": "ratehouse_udfs.engines.duckdb_plugin"}],
    }
    try:
        yield Dbt(folder, profile, variables)
    except BadInput as error:
        raise BadInput(facts.with_file_names(str(error), staged)) from None
    finally:
        _close_dbt_connection()


def _close_dbt_connection() -> None:
    """dbt-duckdb keeps its database open for the life of the process."""
    from dbt.adapters.duckdb.connections import DuckDBConnectionManager

    if (environment := DuckDBConnectionManager._ENV) is not None:
        environment.close()
    DuckDBConnectionManager._ENV = None
