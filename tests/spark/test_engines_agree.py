"""Every published table is the same on Spark as on DuckDB. `make test-spark` and `make test-release` run these."""

import gzip
import json
import os
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pandas as pd
import pytest

from ratehouse import simulate
from ratehouse_udfs.simulation.ordinary import CIRCUMSTANCES
from tests import awkward_books, extract_books, private_books, review_books, revised_books
from tests.books import CASE_BOOK, CASES, Warehouse, fleet_book, ratehouse, shared, write
from tests.comparison import assert_same_tables
from tests.made_up_books import known

pytestmark = pytest.mark.spark
# The books are small, so compiling queries would take longer than running them.
# Java's quick compiler comes with a code cache of 48 MB, and Java stops when that is full.
JAVA = "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=512m -XX:+UseSerialGC"
QUICK = (
    f"--driver-java-options '{JAVA}' --conf spark.sql.codegen.wholeStage=false --conf spark.sql.shuffle.partitions=3 "
    "--conf spark.ui.enabled=false --conf spark.driver.host=127.0.0.1"
)


@pytest.fixture
def tmp_path(tmp_path):
    """Hadoop reads some paths as URIs, and others as they are."""
    (folder := tmp_path / "tarifs été").mkdir()
    return folder


def on_spark(folder, *arguments, submit=""):
    environment = os.environ | {"PYSPARK_SUBMIT_ARGS": f"{QUICK} {submit} pyspark-shell", "SPARK_LOCAL_IP": "127.0.0.1"}
    ratehouse(*arguments, "--engine", "spark", "-o", "copy.duckdb", cwd=folder, env=environment)
    return Warehouse(folder / "copy.duckdb")


def assert_engines_agree(spark, duck):
    # The copy holds the tables that dbt's manifest puts in the default schema, so a new one is compared unasked.
    assert spark.tables == duck.tables and len(spark.tables) > 60
    assert_same_tables(spark, duck, set(spark.tables) - {"build_info"})
    # Storing the macros must build no model again on the driver.
    assert "book" not in spark.column("select table_name from information_schema.tables")
    # Only DuckDB rebuilds in part, so only it records what a rebuild compares. Paths differ with the output's.
    facts = (
        "select kind, name, value from build_info where kind not in ('object', 'fingerprint', 'setting_hash') "
        "and kind not like 'input%' and kind <> 'assumption_folder' order by all"
    )
    assert spark.rows(facts) == duck.rows(facts)


def assert_parts_agree(folder, flags, parts):
    ratehouse("build", *flags, "--only", parts, "-o", folder / "duck.duckdb")
    assert_engines_agree(on_spark(folder, "build", *flags, "--only", parts), Warehouse(folder / "duck.duckdb"))


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def standalone_cluster(folder, python):
    """A master and two workers, on loopback."""
    import pyspark

    home, url = Path(pyspark.__file__).parent, f"spark://127.0.0.1:{free_port()}"
    environment = os.environ | {
        "SPARK_HOME": str(home),
        "SPARK_LOCAL_IP": "127.0.0.1",
        "PYSPARK_PYTHON": python,
        "SPARK_SCALA_VERSION": "2.13",
    }
    environment["SPARK_DAEMON_JAVA_OPTS"] = "-Dspark.master.rest.enabled=false"
    with ExitStack() as stack:
        for name, arguments in [("master.Master", ["--port", url.rsplit(":", 1)[1]])] + [
            ("worker.Worker", ["-c", "1", "-m", "2g", "-d", folder / f"worker{n}", url]) for n in (1, 2)
        ]:
            log = stack.enter_context((folder / "cluster.log").open("a"))
            command = [
                home / "bin/spark-class",
                f"org.apache.spark.deploy.{name}",
                "--host",
                "127.0.0.1",
                "--webui-port",
                str(free_port()),
                *arguments,
            ]
            process = stack.enter_context(subprocess.Popen(command, env=environment, stdout=log, stderr=log))
            stack.callback(process.terminate)
        deadline = time.monotonic() + 180
        while (folder / "cluster.log").read_text().count("Successfully registered with master") < 2:
            assert time.monotonic() < deadline, (folder / "cluster.log").read_text()
            time.sleep(1)
        yield url


def python_without_ratehouse(folder):
    """The same libraries, without the .pth files through which an editable install is found."""
    import numpy

    script = folder / "python"
    script.write_text(
        f'#!/bin/sh\nPYTHONPATH="$PYTHONPATH:{Path(numpy.__file__).parents[1]}" exec {sys.executable} -S "$@"\n'
    )
    script.chmod(0o755)
    assert subprocess.run([script, "-c", "import ratehouse_udfs"], cwd=folder, capture_output=True).returncode == 1
    return str(script)


def test_the_case_book_agrees_on_separate_executors(tmp_path, case_book, monkeypatch):
    python = python_without_ratehouse(tmp_path)
    monkeypatch.setenv("PYSPARK_PYTHON", python)
    with standalone_cluster(tmp_path, python) as url:
        spark = on_spark(
            tmp_path,
            "build",
            *CASE_BOOK,
            submit=f"--master {url} --conf 'spark.executor.extraJavaOptions={JAVA}'",
        )
    assert len(list(tmp_path.glob("worker*/app-*/*/stderr"))) >= 2
    assert_engines_agree(spark, case_book)


@pytest.mark.release
def test_the_demo_agrees_and_its_copy_quotes_and_compares(tmp_path, demo, run):
    copy = on_spark(tmp_path, "demo")
    assert_engines_agree(copy, demo)
    contract = demo.value("select min(contract_id) from tariff_contracts")
    ours, theirs = (json.loads(run("quote", each.path, "--contract", contract, "--json")) for each in (copy, demo))
    assert [each["total_premium"] for each in ours] == pytest.approx([each["total_premium"] for each in theirs])
    impact = json.loads(run("compare", demo.path, copy.path, "--format", "json"))["impact"]
    assert max(abs(row["change"]) for row in impact) < 1e-6
    run("export", copy.path, "-o", tmp_path / "tariff.xlsx")


@pytest.mark.release
def test_the_fleet_book_agrees_with_its_claims_in_the_catalogue(tmp_path, fleet):
    claims = pd.read_csv(shared("data/fleet/claims.csv"))
    claims.assign(row_number=claims.index + 1).to_parquet(tmp_path / "claims.parquet", index=False)
    program = (
        "from pyspark.sql import SparkSession; session = SparkSession.builder.enableHiveSupport().getOrCreate(); "
        "session.read.parquet('claims.parquet').write.saveAsTable('default.claims')"
    )
    subprocess.run(
        [sys.executable, "-c", program], cwd=tmp_path, env=os.environ | {"SPARK_LOCAL_IP": "127.0.0.1"}, check=True
    )
    assert_engines_agree(on_spark(tmp_path, "build", *fleet_book(), "--claims", "default.claims"), fleet)


@pytest.mark.release
def test_curves_places_pairs_and_rules_agree(tmp_path):
    assert_parts_agree(tmp_path, private_books.ruled(tmp_path / "book"), "tariff")


@pytest.mark.release
def test_a_table_of_three_factors_agrees(tmp_path):
    assert_parts_agree(tmp_path, private_books.tripled(tmp_path / "book"), "tariff")


@pytest.mark.release
def test_ordinary_circumstances_and_their_price_checks_agree(tmp_path):
    book = simulate("ordinary", contracts=8000, circumstances=list(CIRCUMSTANCES))
    book.policies.assign(garage=book.policies.index % 2, mileage=book.policies.index).to_parquet(tmp_path / "p.parquet")
    book.claims.to_parquet(tmp_path / "c.parquet")
    assumptions = write(
        tmp_path / "given", **{name: rows.to_csv(index=False) for name, rows in book.assumptions.items()}
    )
    flags = ["--policies", tmp_path / "p.parquet", "--claims", tmp_path / "c.parquet", "--assumptions", assumptions]
    flags += ["--factors", ",".join(book.factors), "--set", *(f"{name}={each}" for name, each in book.settings.items())]
    assert_parts_agree(tmp_path, flags, "tariff,indication")


@pytest.mark.release
def test_terms_that_carry_their_own_claims_agree(tmp_path):
    assert_parts_agree(tmp_path, ["--policies", known("october")["policies"]], "tariff,indication")


@pytest.mark.release
def test_transactions_a_loss_run_and_every_layout_agree(tmp_path):
    assert_parts_agree(tmp_path, extract_books.raw_extracts(tmp_path / "book"), "reserves")


@pytest.mark.release
def test_columns_for_each_coverage_rows_that_repeat_and_numbered_origins_agree(tmp_path):
    rows = gzip.decompress((CASES / "known/wide_coverages.csv.gz").read_bytes()).decode()
    policies = write(tmp_path, policies=rows + rows.splitlines()[1]) / "policies.csv"
    flags = ["--policies", policies, "--triangles", CASES / "known/half_years.csv"]
    assert_parts_agree(tmp_path, flags, "reserves")
    assert Warehouse(tmp_path / "copy.duckdb").column("select 1 from build_notes where message like '%duplicate rows%'")


@pytest.mark.release
def test_the_files_of_a_versioned_table_are_refused_on_a_cluster_too(tmp_path):
    environment = os.environ | {"PYSPARK_SUBMIT_ARGS": f"{QUICK} pyspark-shell", "SPARK_LOCAL_IP": "127.0.0.1"}
    flags = ["--claims", (CASES / "sources/hudi").as_uri(), "--engine", "spark"]
    assert "table of Hudi" in ratehouse("build", *flags, status=2, cwd=tmp_path, env=environment).stderr


@pytest.mark.release
def test_the_indication_and_the_renewal_limits_agree(tmp_path, reviewed):
    flags = review_books.reviewed(reviewed.path.with_suffix(""))
    spark = on_spark(tmp_path, "build", *flags, "--only", "indication,tariff")
    tables = ["on_level_factors", "indication_years", "rate_indications", "indication_bridge", "rate_trends"]
    assert_same_tables(spark, reviewed, [*tables, "tariff_contracts", "tariff_summary"])


@pytest.mark.release
@pytest.mark.parametrize("name", ["revised", "revised_motor"])
def test_a_revised_tariff_agrees(name, tmp_path, built):
    arguments = revised_books.revised if name == "revised" else revised_books.motor
    duck = built(name, arguments)
    spark = on_spark(tmp_path, "build", *arguments(duck.path.with_suffix("")), "--only", "tariff")
    tables = ["rates_in_force", "rate_moves", "rate_tables", "selected_rates", "applied_edits", "edit_subsidies"]
    assert_same_tables(spark, duck, [*tables, "tariff_terms", "tariff_contracts", "renewal_bills", "tariff_impact"])
    contract = duck.value("select min(contract_id) from tariff_contracts")
    ours, theirs = (ratehouse("quote", each.path, "--contract", contract, "--explain").stdout for each in (spark, duck))
    assert ours == theirs


@pytest.mark.release
def test_monitoring_agrees(tmp_path, monitored, in_force):
    spark = on_spark(tmp_path, "monitor", *review_books.monitored(monitored.path.with_suffix(""), in_force.path))
    assert spark.tables == monitored.tables and "monitoring_alerts" in spark.tables
    assert_same_tables(spark, monitored, set(spark.tables) - {"build_info"})


@pytest.mark.release
def test_odd_names_agree(tmp_path, odd_names):
    flags = awkward_books.odd_names(odd_names.path.with_suffix(""))
    assert_engines_agree(on_spark(tmp_path, "build", *flags), odd_names)


@pytest.mark.release
def test_a_refused_build_leaves_the_catalogue_as_it_was_and_a_later_one_replaces_it(tmp_path):
    program = """
import os, ratehouse
from pyspark.sql import SparkSession

def build(amount, **more):
    cells = {"origin": [2021, 2021, 2022], "age": [12, 24, 12], "cumulative": [100, 150, amount]}
    return ratehouse.build(triangles=cells, engine="spark", only="reserves", **more)

def published():
    session = SparkSession.getActiveSession()
    schemas = {row[0] for row in session.sql("show databases").collect()}
    assert schemas == {"default", "ratehouse", "ratehouse_assumptions"}
    assert not [row for row in session.sql("show tables in ratehouse").collect() if "__" in row.tableName]
    return session.sql("select reserve from ratehouse.reserve_totals where method = 'chain_ladder'").first()[0]

before = dict(os.environ)
assert build(200).triangle().iloc[1, 0] == 200 and published() == 100
try:
    build("many")
except ratehouse.BadInput:
    assert published() == 100
else:
    raise AssertionError("not refused")
build(400)
assert published() == 200 and dict(os.environ) == before
"""
    environment = os.environ | {"PYSPARK_SUBMIT_ARGS": f"{QUICK} pyspark-shell", "SPARK_LOCAL_IP": "127.0.0.1"}
    done = subprocess.run(
        [sys.executable, "-c", program], cwd=tmp_path, env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr[-3000:]
