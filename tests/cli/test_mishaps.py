"""Locks, full disks, interruptions and odd characters around a command."""

import contextlib
import os
import resource
import shutil
import signal
import subprocess
import sys
import time
from functools import partial

import duckdb
import pytest
import yaml

from ratehouse import BadInput, interface
from ratehouse.books import project
from ratehouse.building import publication
from tests.books import ratehouse


@pytest.mark.parametrize("read_only", [False, True])
def test_opening_a_warehouse_leaves_the_callers_lock_on_it(case_book, tmp_path, read_only):
    path = shutil.copy(case_book.path, tmp_path / "book.duckdb")
    second_writer = [sys.executable, "-c", f"import duckdb; duckdb.connect({str(path)!r})"]
    with duckdb.connect(path, read_only=read_only):
        with contextlib.nullcontext() if read_only else pytest.raises(BadInput, match="this program has it open"):
            interface.open(path).table("contract_years")
        publication.require_replaceable(path, tmp_path, force=False)
        assert b"lock" in subprocess.run(second_writer, capture_output=True).stderr
    subprocess.run(second_writer, check=True)


def test_a_full_disk_under_a_workbook_is_one_line(case_book, tmp_path):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000))

    done = ratehouse("export", case_book.path, "-o", tmp_path / "a.xlsx", status=1, preexec_fn=limit)
    assert len(done.stderr.splitlines()) == 1 and not list(tmp_path.iterdir())


def test_a_full_disk_at_the_last_checkpoint_is_a_message(tmp_path):
    program = """
import duckdb
from unittest import mock
from ratehouse.building import dbt_process
dbt_process.Dbt = mock.Mock(**{"return_value.graph": {}})
duckdb.connect = mock.Mock(side_effect=duckdb.FatalException("No space left on device"))
dbt_process.serve()
"""
    with subprocess.Popen(
        [sys.executable, "-c", program], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as child:
        print('[{"path": "a", "config_options": {}}, {}]\n[]', file=child.stdin, flush=True)
        last = [child.stdout.readline() for _ in range(2)][-1]
    assert last == '["BuildFailure", "The build failed, and nothing was published.\\nNo space left on device"]\n'


def test_an_interrupted_check_stops_with_one_line(tmp_path):
    duckdb.execute(f"copy (select range as contract_id, 2023 as year from range(3000000)) to '{tmp_path}/a.csv'")
    command = [sys.executable, "-m", "ratehouse", "check", "--policies", tmp_path / "a.csv"]
    environment, heeding = os.environ | {"TMPDIR": str(tmp_path)}, partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, env=environment, preexec_fn=heeding) as check:
        while not list(tmp_path.glob("ratehouse-*/*.parquet")) and check.poll() is None:
            time.sleep(0.01)
        check.send_signal(signal.SIGINT)
        assert check.stderr.read() == "Stopped. Nothing was replaced.\n"
    assert check.returncode == 1 and not list(tmp_path.glob("ratehouse-*"))


def test_every_character_reaches_dbt_through_its_yaml():
    text = "".join(map(chr, [*range(0xD800), *range(0xE000, 0x10100), 0x1F69A, 0x10FFFF]))
    assert yaml.load(project.as_yaml({"factors": [text]}), yaml.CSafeLoader) == {"factors": [text]}


@pytest.mark.parametrize("package", ["dbt-core", "dbt-adapters", "dbt-common"])
def test_a_kept_parse_is_not_used_by_another_dbt(monkeypatch, package):
    before, version = project.content_hash(), project.version
    monkeypatch.setattr(project, "version", lambda name: version(name) + ".1" * (name == package))
    assert project.content_hash() != before
