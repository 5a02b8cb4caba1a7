"""What users wrote, and what they stored, keeps working."""

import json
import lzma
import shutil
from pathlib import Path

import duckdb
import pytest

from tests.books import Warehouse, ratehouse
from tests.comparison import assert_same_tables
from tests.compatibility.public_names import RELEASED, public_names

STORED = Path(__file__).parent / "format_1"


@pytest.fixture
def stored(tmp_path):
    """A project as `ratehouse init` wrote it, and the warehouse that it built, in format 1. Never rewrite them."""
    folder = shutil.copytree(STORED, tmp_path / "project")
    (folder / "book.duckdb").write_bytes(lzma.decompress((STORED / "book.duckdb.xz").read_bytes()))
    return folder / "book.duckdb"


def test_no_public_name_goes_away_and_new_ones_are_listed(demo):
    released, current = set(RELEASED.read_text().splitlines()), public_names(demo)
    assert sorted(released - current) == []
    assert sorted(current - released) == [], "run `python -m tests.compatibility.public_names demo.duckdb`"


def test_a_warehouse_of_format_1_opens_in_every_command(stored, case_book, run, tmp_path):
    (quote,) = json.loads(run("quote", stored, "--contract", "A", "--coverage", "liability", "--json"))
    # 7,000 of cost over 184/365 + 182/366 vehicle-years, and a year's inflation of 5%.
    assert quote["pure_premium"] == pytest.approx(7000 / (184 / 365 + 182 / 366) * 1.05)
    assert json.loads(run("compare", stored, case_book.path, "--format", "json"))["compared"] == 3
    for command, target in (("report", "report.html"), ("export", "tariff.xlsx"), ("export", "tables")):
        run(command, stored, "-o", tmp_path / target)
    assert len(list((tmp_path / "tables").glob("*.parquet"))) == len(Warehouse(stored).tables)


def test_a_project_of_format_1_rebuilds_over_its_warehouse(stored, tmp_path):
    before = Warehouse(shutil.copy(stored, tmp_path / "before.duckdb"))
    ratehouse("build", cwd=stored.parent)
    assert_same_tables(Warehouse(stored), before, ["contract_years", "reconciliation"])


def test_a_newer_format_is_refused(stored, run):
    with duckdb.connect(str(stored)) as connection:
        connection.execute("update build_info set value = '99' where name = 'format_version'")
    assert "is of format 99" in run("report", stored, "-o", stored.with_suffix(".html"), status=2)
