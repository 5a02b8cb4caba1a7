"""A note is a code and its figures, and only the catalogue words it."""

import re

import pytest

from ratehouse.books import project
from ratehouse.presentations.notes import grouped_notes
from ratehouse_udfs.notes import said
from ratehouse_udfs.notes.catalogue import SENTENCES
from tests.books import ROOT

PACKAGES = [ROOT / "ratehouse", ROOT / "python_udfs/ratehouse_udfs"]
SOURCES = {
    path: path.read_text("utf-8")
    for path in [*project.source_files(), *(path for package in PACKAGES for path in package.rglob("*.py"))]
    if path.suffix in (".sql", ".py") and path.parent.name != "catalogue"
}


def test_each_code_that_is_written_has_a_sentence_and_each_sentence_is_used():
    everything = "\n".join(SOURCES.values())
    written = set(re.findall(r"""\b(?:note|fixed_note|fault|noted)\(\s*['"](\w+)['"][,)]""", everything))
    assert len(written) > 100 and written - set(SENTENCES) == set()
    # A verdict's code is put together from its test and its outcome.
    stems = {re.sub("_(passed|failed|rising|falling|steady)$|(?<=^breaks_).*", "", code): code for code in SENTENCES}
    words = set(re.findall(r"""['"](\w+)['"]""", everything))
    assert [code for stem, code in stems.items() if not {stem, code} & words] == []


def test_no_logic_reads_a_sentence():
    reading = r"\b(note|message|reason|problem)\b (not )?i?like |\b(note|message)(\"\])?\.(starts|ends)with"
    assert [path.name for path, text in SOURCES.items() if re.search(reading, text)] == []


@pytest.mark.parametrize(
    "name", ["case_book", "demo", "ruled", "odd_names", "published", pytest.param("monitored", marks=pytest.mark.slow)]
)
def test_every_note_has_its_code(name, request):
    book = request.getfixturevalue(name)
    tables = book.column("select table_name from duckdb_columns() where schema_name = 'main' and column_name = 'note'")
    notes = " union ".join(
        ["select message, code from build_notes", *(f"select note, note_code from {t}" for t in tables)]
    )
    for words, codes in book.rows(notes):
        assert (words is None) == (codes is None), words
        assert codes is None or set(codes.split(",")) <= set(SENTENCES), codes


def test_a_users_text_is_no_template():
    note = said('{"code": "overridden", "reason": "{reason.__class__} {0} 100%"}')
    assert "{reason.__class__} {0} 100%" in note.message


def test_nine_coverages_are_one_sentence_in_the_summary_and_two_stay_apart():
    def notes(code, subjects):
        return [{"code": code, "subject": each, "message": f"So it is in {each}."} for each in subjects]

    grouped = grouped_notes(notes("nine", "abcdefghi") + notes("two", "xy"))
    assert [note["message"] for note in grouped] == [
        "So it is in a. The table build_notes has the like for b, c, d, e, f, g, h and i.",
        "So it is in x.",
        "So it is in y.",
    ]
