"""Plain dbt: in a clone, and in a project that installs Ratehouse as a package."""

import json
import os
import re
import shutil
import subprocess
import sys

import pandas
import pytest
import yaml

from tests.books import CASE_BOOK, CASES, ROOT, Warehouse, write
from tests.comparison import assert_same_tables

pytestmark = pytest.mark.slow
UNLISTED = ["--vars", "assumptions: null"]
DBT = [sys.executable, "-c", "from dbt.cli.main import cli; cli()"]


def dbt(*arguments, cwd, may_warn=False, **environment):
    done = subprocess.run(
        [*DBT, *map(str, arguments)],
        cwd=cwd,
        env=os.environ | environment,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout[-4000:] + done.stderr
    warnings = [
        line[:300]
        for line in (done.stdout + done.stderr).splitlines()
        if re.search("WARNING|Warning|(?i:deprecat)", line)
    ]
    assert may_warn or warnings == []


def test_dbt_build_in_a_clone_gives_the_demo_and_its_docs(tmp_path, demo):
    environment = {
        "RATEHOUSE_DATABASE": str(tmp_path / "clone.duckdb"),
        "DBT_TARGET_PATH": str(tmp_path / "target"),
        "DBT_LOG_PATH": str(tmp_path),
    }
    dbt("build", cwd=ROOT, **environment)
    results = json.loads((tmp_path / "target/run_results.json").read_text())["results"]
    assert sum(result["unique_id"].startswith("unit_test") and result["status"] == "pass" for result in results) >= 6
    assert_same_tables(Warehouse(tmp_path / "clone.duckdb"), demo, set(demo.tables) - {"build_info"})
    dbt("docs", "generate", "--no-compile", cwd=ROOT, **environment)
    assert json.loads((tmp_path / "target/catalog.json").read_text())["nodes"]["model.ratehouse.tariff_cells"][
        "columns"
    ]["zone"]


def test_plain_dbt_refuses_a_setting_in_the_words_of_the_command_line(tmp_path, run):
    message = run("check", *CASE_BOOK, "folds=2.5", status=2)
    folders = {"DBT_TARGET_PATH": tmp_path, "DBT_LOG_PATH": tmp_path, "RATEHOUSE_DATABASE": tmp_path / "clone.duckdb"}
    query = ["--inline", "select {{ setting('folds') }}", "--vars", "folds: 2.5"]
    done = subprocess.run([*DBT, "compile", *query], cwd=ROOT, env=os.environ | folders, capture_output=True, text=True)
    assert done.returncode and message[message.index("folds") :].strip() in done.stdout


@pytest.mark.release
def test_the_project_that_init_writes_builds_with_dbt_from_the_same_settings(tmp_path, case_book, run):
    run("init", tmp_path, *CASE_BOOK)
    assert "valuation_date" not in (tmp_path / "ratehouse.yml").read_text()
    write(
        tmp_path / "assumptions",
        loadings="coverage,safety,fixed_cost,variable_cost,commission,profit,minimum_premium,fee,tax\ndamage,,,,,,,,0.5",
    )
    for command in ("deps", "seed", "run"):
        dbt(command, cwd=tmp_path)

    theirs = Warehouse(tmp_path / "dbt_book.duckdb")
    assert_same_tables(theirs, case_book, ["contract_years", "tariff_cells", "reconciliation"])
    untaxed = case_book.mapping("select coverage, total_premium from tariff_summary")
    assert theirs.mapping("from premium_by_coverage") == pytest.approx(untaxed | {"damage": 1.5 * untaxed["damage"]})
    # Its max_rejected_share of 1 is only in dbt_project.yml.
    assert "claims.csv, row 8" in run("check", "--project", tmp_path)


@pytest.fixture
def host(tmp_path):
    """The project in tests/host_project, with a model of its own under every name of Ratehouse's."""
    folder = shutil.copytree(ROOT / "tests/host_project", tmp_path / "host")
    (folder / "packages.yml").write_text(yaml.safe_dump({"packages": [{"local": str(ROOT)}]}))
    shutil.copytree(CASES / "book/assumptions", folder / "seeds")
    shutil.copytree(CASES / "book", folder / "data")
    ours = [path.stem for path in [*(ROOT / "models").rglob("*.sql"), *(ROOT / "seeds").rglob("*.csv")]]
    for name in set(ours) - {path.stem for path in (folder / "seeds").iterdir()}:
        (folder / f"models/{name}.sql").write_text("select 1 as theirs")
    dbt("deps", cwd=folder)
    return folder


@pytest.mark.release
def test_another_project_hosts_the_package_without_a_clash(host, case_book):
    dbt("compile", cwd=host)
    # Assumptions that are not listed are found by their names and columns, and dbt warns of that.
    dbt(
        "build",
        "--select",
        "+tag:reserves",
        "tag:summary",
        "--indirect-selection",
        "cautious",
        *UNLISTED,
        cwd=host,
        may_warn=True,
    )
    theirs = Warehouse(host / "host.duckdb")
    built = theirs.column("select table_name from information_schema.tables where table_schema = 'main_pricing'")
    assert {"reserves", "build_notes"} <= set(built) and not {"cells", "tariff_cells", "bonus_malus_levels"} & set(
        built
    )
    assert theirs.value("select count(*) from main_pricing.build_notes where kind = 'rejected'") == 4

    dbt("build", "--select", "+package:ratehouse", "contracts", cwd=host)
    dbt("docs", "generate", "--no-compile", cwd=host)
    assert theirs.rows("from main.contracts") == [(1,)]
    for table in ("contract_years", "contracts", "tariff_contracts"):
        mine = case_book.frame(f"from {table} order by all")
        pandas.testing.assert_frame_equal(theirs.frame(f"from main_pricing.{table} order by all"), mine)
    quote = """select total_premium from {}quote('{{"coverage": "damage", "levels": {{"zone": "south"}}}}')"""
    assert theirs.value(quote.format("main_pricing.")) == pytest.approx(case_book.value(quote.format("")))
