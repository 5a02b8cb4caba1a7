"""A rebuild equals a full build, whatever changed."""

import os
import random
import re
import shutil

import duckdb
import pytest

from ratehouse.books import project
from tests.books import CASE_BOOK, Warehouse, ratehouse
from tests.changes import ALONE, BATCHES, CHANGES, INPUTS, changed_book, write_triangles
from tests.comparison import assert_same_tables

SEEDS = int(os.environ.get("RATEHOUSE_REBUILD_SEEDS", 2))
LEVELS = '{"zone": "city", "activity": "services", "vehicle_class": "van", "colour": "white", "vehicle_count": 1}'


def assert_rebuilds_equal_full_builds(batches, seed, run, folder):
    run("simulate", "--contracts", 100, "--seed", seed, "-o", folder)
    write_triangles(folder)
    flags = [part for name in INPUTS for part in (f"--{name}", folder / f"{name}.parquet")]
    flags += ["--assumptions", folder / "assumptions", "--set", "factors=zone,activity", "bootstrap_draws=20"]
    flags += ["severity_factors=vehicle_class", "max_rejected_share=1"]
    ratehouse("build", *flags, "-o", folder / "again.duckdb")
    for batch in batches:
        flags += [setting for change in batch for setting in changed_book(folder, change)]
        assert " changed, so " in ratehouse("build", *flags, "-o", folder / "again.duckdb").stdout
        ratehouse("build", *flags, "--force", "-o", folder / "full.duckdb")
        again, full = Warehouse(folder / "again.duckdb"), Warehouse(folder / "full.duckdb")
        assert again.tables == full.tables
        quote = f"""(from quote('[{{"levels": {LEVELS}}}]', on_unknown := 'average'))"""
        assert_same_tables(again, full, [*full.tables, quote])


def test_the_changes_cover_every_input_assumption_and_setting():
    schema = project.schema()
    names = [*schema["inputs"], *schema["assumptions"], *schema["settings"]]
    assert sorted(change.split("=")[0] for change in CHANGES) == sorted(names)


@pytest.mark.slow
@pytest.mark.release
@pytest.mark.parametrize("batches", [ALONE, BATCHES], ids=["alone", "by_stage"])
def test_a_rebuild_after_each_change_equals_a_full_build(batches, run, tmp_path):
    assert_rebuilds_equal_full_builds(batches, 0, run, tmp_path)


@pytest.mark.slow
@pytest.mark.release
@pytest.mark.parametrize("seed", range(1, SEEDS))
def test_a_chain_of_single_changes_equals_a_full_build(seed, run, tmp_path):
    needs_others = ("scale_", "factor_", "unbanded_factors")
    alone = [[change] for change in CHANGES if not change.startswith(needs_others)]
    assert_rebuilds_equal_full_builds(random.Random(seed).sample(alone, 3), seed, run, tmp_path)


@pytest.mark.slow
def test_a_step_whose_parents_come_out_the_same_is_kept_and_an_edited_one_is_not(case_book, tmp_path):
    """The file's time and size are those of the build, as after `tar`."""
    target = shutil.copy2(case_book.path, tmp_path / "book.duckdb")
    with duckdb.connect(str(target)) as connection:
        connection.execute("update rate_tables set relativity = 2 * relativity; delete from main_internal.cells")
        connection.execute("alter table claim_costs add column mine text")
    shutil.copystat(case_book.path, target)
    printed = ratehouse("build", *CASE_BOOK, "credibility_years=30", "-o", target).stdout
    redone, every = map(int, re.findall(r"Only credibility_years changed, so (\d+) of (\d+) steps", printed)[0])
    assert 3 < redone < every / 8
    names = {*case_book.tables, "main_internal.cells"} - {"build_info"}
    assert_same_tables(Warehouse(target), case_book, names, tolerance=1e-12)
