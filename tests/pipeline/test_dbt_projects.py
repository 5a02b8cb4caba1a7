"""Plain dbt: in a clone, and in a project that installs Ratehouse as a package."""

import json
import os
import subprocess
import sys

import pytest
import yaml

from tests.books import CASE_BOOK, CASES, ROOT, Warehouse, write
from tests.comparison import assert_same_tables


def dbt(*arguments, cwd, **environment):
    done = subprocess.run(
        [sys.executable, "-c", "from dbt.cli.main import cli; cli()", *map(str, arguments)],
        cwd=cwd,
        env=os.environ | environment,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout[-4000:] + done.stderr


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


def test_a_consumer_project_points_at_its_own_models_and_overrides_assumptions(tmp_path, case_book, run):
    run("init", tmp_path, *CASE_BOOK)
    project = yaml.safe_load((tmp_path / "dbt_project.yml").read_text())
    project["vars"] |= {"policies": "my_policies", "claims": "{{ source('raw', 'claims') }}"}
    (tmp_path / "dbt_project.yml").write_text(yaml.safe_dump(project))
    (tmp_path / "models/my_policies.sql").write_text(f"select * from read_csv('{CASES / 'book/policies.csv'}')")
    source = {
        "name": "raw",
        "tables": [{"name": "claims", "config": {"meta": {"external_location": str(CASES / "book/claims.csv")}}}],
    }
    (tmp_path / "models/sources.yml").write_text(yaml.safe_dump({"sources": [source]}))
    write(tmp_path / "assumptions", loadings="coverage,tax\ndamage,0.5")
    for command in ("deps", "seed", "run"):
        dbt(command, cwd=tmp_path)

    theirs = Warehouse(tmp_path / "dbt_book.duckdb")
    assert_same_tables(theirs, case_book, ["contract_years", "tariff_cells", "reconciliation"])
    untaxed = case_book.mapping("select coverage, total_premium from tariff_summary")
    assert theirs.mapping("from premium_by_coverage") == pytest.approx(untaxed | {"damage": 1.5 * untaxed["damage"]})
