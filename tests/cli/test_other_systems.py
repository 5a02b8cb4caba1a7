"""What Windows does otherwise, as far as it can be shown without Windows."""

import os
import shutil
from pathlib import Path

import pytest

from ratehouse.building import held_files
from ratehouse.errors import BadInput
from ratehouse.system import shell
from tests.books import Warehouse


@pytest.mark.parametrize(
    ("text", "pasted"),
    [
        (r"C:\tarifs\été.duckdb", r"C:\tarifs\été.duckdb"),
        (r"C:\my books\a.duckdb", r'"C:\my books\a.duckdb"'),
        ("l'an (2);a&b", '"l\'an (2);a&b"'),
        ("$cost's", "'$cost''s'"),
        ("@list", '"@list"'),
    ],
)
def test_a_printed_path_is_one_word_of_powershell(text, pasted, monkeypatch):
    monkeypatch.setattr(shell, "sys", type("sys", (), {"platform": "win32"}))
    assert shell.as_argument(text) == pasted


@pytest.fixture
def held(tmp_path, monkeypatch):
    """Makes a file that, like one that Excel has open, cannot be replaced."""
    replace = os.replace

    def refusing(source, target):
        if Path(target).stem == "held":
            raise PermissionError(13, "Access is denied")
        replace(source, target)

    def make(suffix):
        (path := tmp_path / f"held{suffix}").write_text("old")
        monkeypatch.setattr(os, "replace", refusing)
        return path

    return make


@pytest.mark.parametrize(("command", "suffix"), [("export", ".xlsx"), ("report", ".html")])
def test_a_file_that_is_held_stays_and_the_new_one_is_kept_beside_it(command, suffix, held, case_book, run):
    target = held(suffix)
    message = run(command, case_book.path, "-o", target, *["--force"] * (command == "export"), status=2)
    assert "another program has it open" in message and f"held.new{suffix}" in message
    assert target.read_text() == "old" and target.with_suffix(f".new{suffix}").stat().st_size > 10_000


def test_a_finished_build_is_kept_when_the_warehouse_is_held(held, case_book, tmp_path):
    target = held(".duckdb")
    (tmp_path / "held.new.duckdb").write_text("from last time")
    with pytest.raises(BadInput, match=r"held\.new1\.duckdb"):
        held_files.replace(Path(shutil.copy(case_book.path, tmp_path / "built.duckdb")), target)
    assert target.read_text() == "old" and Warehouse(tmp_path / "held.new1.duckdb").tables == case_book.tables
