"""Everything that a build would reject or warn of before it fits a model."""

import glob
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

import duckdb

from ratehouse.books.book import Book
from ratehouse.books.macros import macro
from ratehouse.books.rendering import Models
from ratehouse.books.settings import Settings, factor_names, text_of
from ratehouse.building import facts
from ratehouse.databases.connections import connect
from ratehouse.errors import BadInput
from ratehouse.intake.staging import StagedBook

# These hold assumptions and factors against the book, so without any they have nothing to find.
LATER_GATES = ("index_factors", "reserving_gate", "rating_gate", "cell_gate", "pricing_gate")
# These call kernels, so they run only for the assumptions that they check.
KERNEL_GATES = {"scale_levels": "scale_gate", "scale_moves": "scale_gate", "reserve_selections": "selections"}
# The slowest steps. Without assumptions and factors no finding needs their rows.
RISK_STEPS = (
    "shared_situations",
    "overlapping_situations",
    "shared_risks",
    "row_profiles",
    "risk_years",
    "contract_segments",
)
# On fewer policy rows, storing those steps is quicker than planning the queries that skip them.
MANY_ROWS = 200_000


@dataclass
class Findings:
    rejected: list[tuple[str, int, str]] = field(default_factory=list)
    """Input, row and reason."""
    unlisted: list[str] = field(default_factory=list)
    """How many more rows there are of each reason."""
    notes: list[str] = field(default_factory=list)
    refusals: list[str] = field(default_factory=list)
    """What would stop a build."""


def find(book: Book, staged: StagedBook, folder: Path, most_rows: int | None) -> Findings:
    """`most_rows` bounds the rows listed for each reason."""
    found = Findings()
    has_later_gates = bool(staged.assumptions or factor_names(book.settings))
    is_large = "policies" in staged.inputs and staged.inputs["policies"].rows > MANY_ROWS
    with models_of(book, staged, folder, stores_risks=has_later_gates or not is_large) as models:
        try:
            found.refusals += _problems(models, "assumption_checks")
            found.rejected, found.unlisted = _rejected(models, most_rows)
            for name in ("extract_warnings", "extract_notes"):
                found.notes += [
                    message for (message,) in models.rows(name, "ratehouse_note(note).message", "order by all")
                ]
            # The rows and the hints that the gate gives as examples are all listed already.
            listed = {f"{name}, row {row}, {reason}" for name, row, reason in found.rejected} | set(found.notes)
            found.refusals += [each for each in _problems(models, "rejection_gate") if each not in listed]
            gates = list(LATER_GATES) if has_later_gates else []
            if factor_names(book.settings) and not found.refusals:
                dates = models.macro("date_factors")()
                found.notes += [each for (each,) in models.query(f"select ratehouse_note(note).message from ({dates})")]
            for gate in gates + [gate for name, gate in KERNEL_GATES.items() if staged.assumptions.get(name)]:
                found.refusals += _problems(models, gate)
        except BadInput as refusal:
            found.refusals.append(str(refusal))
        except duckdb.Error:
            # A build never takes faulty assumptions this far.
            if not found.refusals:
                raise
    if found.refusals:
        found.refusals = [facts.with_file_names("\n".join(dict.fromkeys(found.refusals)), staged)]
    return found


@contextmanager
def models_of(book: Book, staged: StagedBook, folder: Path, stores_risks: bool = True) -> Iterator[Models]:
    modest: Settings = {} if stores_risks else {"memory_limit": "1500MB"}
    memory = text_of(modest | book.settings, "memory_limit")
    with connect(
        memory_limit=memory, preserve_insertion_order=False, temp_directory=str(folder / "spill")
    ) as connection:
        connection.execute(facts.seed_statements(staged))
        paths = {
            name: {"path": glob.escape(str(each.path)), "is_numbered": True} for name, each in staged.inputs.items()
        }
        yield Models(
            connection, facts.model_variables(book, staged) | paths, as_views=() if stores_risks else RISK_STEPS
        )


def _problems(models: Models, gate: str) -> list[str]:
    if not models.rows(gate, "1", "where problem is not null limit 1"):
        return []
    return [each for (each,) in models.query(macro("problems_in_words")(models.ref(gate)))]


def _rejected(models: Models, most_rows: int | None) -> tuple[list[tuple[str, int, str]], list[str]]:
    bound = f"qualify row_number() over (partition by input, cause order by row_number) <= {most_rows}"
    rows = models.rows(
        "row_fates", "input, row_number, reason", f"where fate = 'rejected' {bound * bool(most_rows)} order by all"
    )
    counts = models.rows("rejection_reasons", "input, reason, row_count", "where fate = 'rejected' order by all")
    return rows, [
        f"{name}: {count - most_rows:,} more with {reason}. --all lists them."
        for name, reason, count in counts
        if most_rows and count > most_rows
    ]
