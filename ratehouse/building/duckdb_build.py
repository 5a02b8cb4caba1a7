"""A build on DuckDB."""

from pathlib import Path

from ratehouse.books.book import Book
from ratehouse.books.settings import Settings, factor_names, text_of
from ratehouse.building import facts, publication, rebuild
from ratehouse.building.dbt_process import dbt_process
from ratehouse.building.graph import empty_tables, of_parts
from ratehouse.building.held_files import final_path
from ratehouse.building.progress import progress
from ratehouse.building.publication import STORAGE
from ratehouse.building.stored_tariffs import copy_tariffs
from ratehouse.errors import BadInput
from ratehouse.intake.staging import StagedBook, stage_book, staging_connection
from ratehouse.system.scratch import scratch_beside

WAREHOUSE = "warehouse.duckdb"


def build(book: Book, target: Path, force: bool, shows_progress: bool) -> str:
    """Returns what was done, for the summary."""
    target = final_path(target)
    with scratch_beside(target) as folder:
        built = folder / WAREHOUSE
        with dbt_process(folder) as dbt:
            publication.require_replaceable(target, folder, force)
            with staging_connection(folder) as connection:
                staged = stage_book(connection, book, folder)
            copy_tariffs(book, folder)
            build_facts = facts.build_facts(book, staged) + rebuild.fingerprints(book)
            staged = rebuild.named_by_content(staged, build_facts)
            variables = facts.model_variables(book, staged) | {"build_facts": build_facts, "records_steps": True}
            changed = None if force or book.tariffs else rebuild.reuse(target, built, build_facts)
            try:
                graph, log = dbt.parse(_profile(book, staged), variables)
                wanted = of_parts(graph, book.parts)
                rebuild.start(built, staged, wanted)
                with progress(len(wanted), shows_progress) as follow:
                    dbt.build(wanted, follow)
            except BadInput as error:
                raise BadInput(facts.with_file_names(str(error), staged)) from None
        redone = rebuild.finish(built, changed)
        views = [name for name in wanted if "derived" in graph[name].tags]
        notice = publication.publish(built, target, force, empty_tables(graph, wanted, book), views)
    return " ".join(filter(None, [redone, notice, f"dbt's log is {log}"]))


def _profile(book: Book, staged: StagedBook) -> dict[str, object]:
    rows = sum(each.rows for each in staged.inputs.values())
    # DuckDB fills its limit with what it wrote. Only the sorts and joins of records gain from more.
    modest: Settings = {}
    if book.inputs and not book.inputs.keys() & {"policies", "claims"}:
        modest["memory_limit"] = "1GB"
    # A fit on many factors holds every risk, outside DuckDB's limit.
    if is_wide := len(factor_names(book.settings)) >= 10:
        modest["memory_limit"] = "1.6GB" if rows < 2_000_000 else "2GB"
    options = {
        "memory_limit": text_of(modest | book.settings, "memory_limit"),
        "autoinstall_known_extensions": False,
        "preserve_insertion_order": False,
        "checkpoint_threshold": "1GB",
        # These cost much time on every column, and save no space on such tables.
        "disabled_compression_methods": "alp,alprd,fsst",
    }
    return {
        "type": "duckdb",
        "path": WAREHOUSE,
        # More models at a time fill the cores that dbt and the UDFs leave idle, until memory is what is short.
        "threads": 4 if rows < 500_000 else 1 if is_wide or rows >= 20_000_000 else 2,
        "config_options": STORAGE | options,
        "plugins": [{"module": "ratehouse_udfs.engines.duckdb_plugin"}],
    }
