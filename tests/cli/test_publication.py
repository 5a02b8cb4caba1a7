"""A warehouse is replaced whole, or not at all."""

import os
import resource
import shutil
import sqlite3
import subprocess
import sys
import time

import duckdb
import pytest

from ratehouse.building import held_files
from ratehouse.system.scratch import PREFIX, scratch_beside
from tests.books import CASE_BOOK, CASES, Warehouse, ratehouse, write
from tests.comparison import assert_same_tables


@pytest.fixture
def target(case_book, tmp_path):
    (tmp_path / "out").mkdir()
    return shutil.copy2(case_book.path, tmp_path / "out" / "book.duckdb")


def started(*arguments):
    return subprocess.Popen([sys.executable, "-m", "ratehouse", *map(str, arguments)], stdout=subprocess.DEVNULL)


@pytest.mark.slow
def test_a_refusal_and_a_full_disk_leave_the_old_warehouse(target):
    before = target.read_bytes()
    assert "over max_rejected_share" in ratehouse("build", *CASE_BOOK[:-1], "-o", target, status=2).stderr
    ratehouse(
        "build",
        *CASE_BOOK,
        "-o",
        target,
        status=1,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (600_000, 600_000)),
    )
    assert target.read_bytes() == before and os.listdir(target.parent) == [target.name]


@pytest.mark.slow
@pytest.mark.release
def test_a_kill_two_builds_at_once_and_a_reader_leave_a_whole_warehouse(target, case_book):
    before, killed = target.read_bytes(), started("build", *CASE_BOOK, "-o", target)
    while not list(target.parent.glob(f"{PREFIX}*/profiles.yml")) and killed.poll() is None:
        time.sleep(0.05)
    killed.kill()
    killed.wait()
    assert target.read_bytes() == before and len(os.listdir(target.parent)) == 2

    with duckdb.connect(str(target), read_only=True) as held:
        builds = [started("build", *CASE_BOOK, "-o", target) for _ in range(2)]
        assert [each.wait() for each in builds] == [0, 0]
        assert held.execute("select count(*) from contract_years").fetchall() == [(5,)]
    assert os.listdir(target.parent) == [target.name]
    assert_same_tables(Warehouse(target), case_book, case_book.tables, tolerance=1e-12)


def test_what_a_client_writes_to_the_old_file_never_reaches_the_new_one(target, case_book, tmp_path):
    def publish_a_copy():
        return held_files.replace(
            shutil.copy2(case_book.path, tmp_path / "built.duckdb"), held_files.final_path(target)
        )

    program = "import duckdb, sys; c = duckdb.connect(sys.argv[1]); print(flush=True); input(); "
    program += "c.execute('delete from contract_years'); print(flush=True); input()"
    with subprocess.Popen([sys.executable, "-c", program, target], stdin=-1, stdout=-1, bufsize=0) as client:
        client.stdout.readline()
        assert "open for writing" in publish_a_copy() and publish_a_copy()
        client.stdin.write(b"\n")
        client.stdout.readline()
        client.kill()
    assert held_files.write_ahead_log(target).stat().st_size
    assert Warehouse(target).value("select count(*) from contract_years") == 5
    assert not publish_a_copy() and os.listdir(target.parent) == [target.name] and not target.is_symlink()
    assert Warehouse(target).value("select count(*) from contract_years") == 5


def test_a_damaged_warehouse_is_not_called_locked(run, target):
    target.write_bytes(target.read_bytes()[:12288] + b"x" * (target.stat().st_size - 12288))
    assert "is damaged" in run("sql", target, "from reserves", status=2)


def test_a_live_run_keeps_its_folder(tmp_path):
    with scratch_beside(tmp_path / "a") as first, scratch_beside(tmp_path / "a") as second:
        assert first.exists() and first != second


def test_a_foreign_file_and_a_users_table_are_not_dropped(run, target, tmp_path):
    (tmp_path / "notes.duckdb").write_text("mine")
    assert "--force" in run("build", *CASE_BOOK, "-o", tmp_path / "notes.duckdb", status=2)
    with duckdb.connect(str(target)) as connection:
        connection.execute("create table my_notes as select 1 as a; create macro twice(x) as 2 * x")
    assert "would drop main.my_notes, main.twice" in run("build", *CASE_BOOK, "-o", target, status=2)


@pytest.mark.slow
def test_a_rebuild_after_new_loadings_and_overrides_equals_a_full_build(case_book, target, tmp_path, run):
    assumptions = shutil.copytree(CASES / "book/assumptions", tmp_path / "assumptions")
    write(
        assumptions,
        loadings="commission,fee\n0.2,7",
        relativity_overrides="coverage,target,factor,level,relativity,reason\ndamage,frequency,zone,south,0.5,thin",
    )
    flags = [*CASE_BOOK, "--assumptions", assumptions]
    assert "Only loadings and relativity_overrides changed" in ratehouse("build", *flags, "-o", target).stdout

    # The full build comes from a project that `init` wrote, and reads its claims from a database.
    with sqlite3.connect(tmp_path / "book.db") as database:
        header, *rows = (line.split(",") for line in (CASES / "book/claims.csv").read_text().splitlines())
        database.execute(f"create table claims ({', '.join(header)})")
        database.executemany(f"insert into claims values ({', '.join('?' * len(header))})", rows)
    run("init", tmp_path / "project", *flags, "--claims", f"sqlite:///{tmp_path / 'book.db'}")
    ratehouse("build", cwd=tmp_path / "project")
    full = Warehouse(tmp_path / "project/book.duckdb")
    assert_same_tables(Warehouse(target), full, set(full.tables) - {"build_info", "rejected_rows"}, tolerance=1e-12)
    south, north = full.column("select frequency from tariff_cells where coverage = 'damage' order by zone desc")
    assert south / north == pytest.approx(0.5)


def test_build_info_records_what_went_in(case_book):
    facts = case_book.mapping("select kind || ' ' || name, value from build_info")
    assert (
        facts["ratehouse format_version"] == "2"
        and facts["setting valuation_date"] == "2024-06-30"
        and len(facts["input_hash claims"]) == 64
    )


@pytest.mark.slow
def test_an_assumption_that_matches_nothing_stops_the_build(tmp_path):
    assumptions = write(tmp_path / "assumptions", selected_factors="triangle,age,factor,reason\nall,13,1.1,typo")
    done = ratehouse(
        "build",
        "--triangles",
        CASES / "files/wide_triangle.csv",
        "--assumptions",
        assumptions,
        "-o",
        tmp_path / "a.duckdb",
        status=2,
    )
    assert "no factor of that triangle starts at that age" in done.stderr
