"""The exported SQL, on real engines."""

import json
import subprocess
import sys
from functools import partial
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
import pytest
import sqlglot
from sqlglot import exp

import ratehouse
from ratehouse.presentations.exports.sql.dialects import DIALECTS
from tests import awkward_books
from tests.production import engines, prospects
from tests.production.test_tariff_file import in_javascript, resealed

AWKWARD = ['l\'île; \\n "à" ${x} %s {{ 1 }}', "null", "City"]


@pytest.fixture(params=["duckdb", "sqlite", "postgres"])
def priced(request, tmp_path):
    """The prices and the failed test quotes. The script runs twice, as when a tariff is replaced."""
    engine = getattr(engines, f"on_{request.param}")
    engine = partial(engine, request.getfixturevalue("postgres")) if request.param == "postgres" else engine
    return lambda tariff, *given: engine(script(tariff, request.param, tmp_path), *given)


def script(tariff, dialect, folder):
    ratehouse.open(tariff).export(folder / "tariff.sql", dialect=dialect)
    return (folder / "tariff.sql").read_text(encoding="utf-8")


@pytest.fixture
def respelled(revised, exported, tmp_path):
    """The tariff, with awkward names for its zones."""
    content = exported(revised).read_text()
    for old, new in zip(("city", "rural", "town"), AWKWARD, strict=True):
        content = content.replace(f'"{old}"', json.dumps(new))
    return resealed(json.loads(content), tmp_path / "respelled.json")


def renamed(risks):
    return risks.assign(zone=risks.zone.map(dict(zip(("city", "rural", "town"), AWKWARD, strict=True))))


def test_it_prices_as_quote_does_and_levels_stay_text(priced, revised, respelled):
    risks = prospects.of_revised().rename(columns={"vehicles": "vehicle_count"})
    prices, failed = priced(respelled, renamed(risks))
    assert failed.empty and prices.reason.isna().all()
    prospects.assert_priced_as(revised, risks, prices)


@pytest.mark.parametrize("name", ["ruled", "odd_names"])
def test_the_test_quotes_pass_and_a_changed_rate_fails_some(name, priced, request, exported):
    path = exported(request.getfixturevalue(name))
    risk = pd.DataFrame(json.loads(path.read_bytes())["test_quotes"][0]["rows"])
    assert priced(path, risk)[1].empty
    if name == "ruled":
        _, failed = priced(path, risk, "UPDATE ratehouse_pairs SET frequency = 1.00001 * frequency WHERE entry = 1;")
        assert len(failed) and (failed.total_premium / failed.right_total_premium).between(1.000009, 1.00004).all()


def test_a_code_with_accents_is_found_in_any_case(priced, revised, exported, tmp_path):
    document, codes = json.loads(exported(revised).read_bytes()), {"city": "Île", "rural": "Съешь же ещё этих булок"}
    document["code_mappings"] = [{"column_name": "zone", "code": code, "value": zone} for zone, code in codes.items()]
    risks = prospects.of_revised(30)
    zones = risks.zone.replace(codes)
    zones = zones.where(zones.eq("town") | (risks.index % 2 == 0), zones.str.swapcase())
    prices, _ = priced(resealed(document, tmp_path / "coded.json"), risks.assign(zone=zones))
    prospects.assert_priced_as(revised, risks, prices)


def test_a_row_that_cannot_be_priced_has_its_reason_and_stays_once(priced, revised, exported):
    usual = {
        "born": "1990-05-05",
        "zone": "city",
        "power": "90",
        "weight": "1000",
        "postcode": "13001",
        "coverage": "damage",
    }
    faults = [
        ({"zone": "CITY"}, 'zone: "CITY" is not a known level'),
        ({"zone": None}, 'zone: "unknown" is not a known level'),
        ({"born": "1990-02-30"}, 'born: "1990-02-30" is not a date'),
        ({"born": "2025-02-02"}, "born: would make first_age negative"),
        ({"born": "1890-01-01"}, "born: would make first_age over 120"),
        ({"power": "9x"}, 'power: "9x" is not a number'),
        ({"power": "1e999"}, 'power: "1e999" is not a number'),
        ({"weight": "0"}, 'power_ratio: "unknown" is not a known level'),
        ({"coverage": "boat"}, 'coverage: "boat" has no tariff'),
        ({"vehicles": "-1"}, "vehicles: cannot be negative"),
        ({"exposure": "1"}, "year: past exposure and claims need their year"),
        ({"year": "2024", "exposure": "1"}, "year: is a past year of a contract and coverage that has no row"),
        ({"born": "2025-02-01"}, None),
        ({"contract_id": None}, None),
        ({"contract_id": None}, None),
    ]
    rows = pd.DataFrame([usual | {"contract_id": f"{n:02}"} | change for n, (change, _) in enumerate(faults)])
    prices = priced(exported(revised), rows)[0].sort_values("contract_id")
    for (_, cause), price in zip(faults, prices.itertuples(), strict=True):
        assert price.reason.startswith(cause) and pd.isna(price.total_premium) if cause else price.total_premium > 0


@pytest.mark.parametrize("dialect", DIALECTS)
def test_each_script_parses_as_its_dialect(dialect, respelled, tmp_path):
    """Four of them are run nowhere here, so this is all that is known of those."""
    statements = script(respelled, dialect, tmp_path).split(DIALECTS[dialect].ending + "\n")[:-1]
    views = [sqlglot.parse_one(each, read=DIALECTS[dialect].name) for each in statements if "CREATE VIEW" in each]
    assert {view.this.name for view in views} >= {"prospect_prices", "failed_test_quotes"}
    assert not [each for each in statements if ";" in each or "as_number" in each.lower() or "table_levels" in each]


def test_the_test_quotes_show_an_engine_that_ignores_case(revised, exported, tmp_path):
    blind = script(exported(revised), "duckdb", tmp_path).replace('COLLATE "binary"', "COLLATE NOCASE")
    _, failed = engines.on_duckdb(blind, prospects.of_revised())
    assert len(failed) and failed.right_total_premium.isna().all() and failed.total_premium.notna().all()


def test_sql_server_gets_no_choice_nested_over_ten_deep(respelled, tmp_path):
    """It counts `IIF`, `COALESCE` and `NULLIF` as the `CASE` that they stand for."""

    def depth(node):
        is_choice = (
            isinstance(node, exp.Case | exp.Coalesce | exp.Nullif) or isinstance(node, exp.If) and node.arg_key != "ifs"
        )
        return is_choice + max(map(depth, node.iter_expressions()), default=0)

    statements = script(respelled, "sqlserver", tmp_path).split(";\nGO\n")
    assert 2 < max(depth(sqlglot.parse_one(each, read="tsql")) for each in statements if "CREATE VIEW" in each) <= 10


def test_bigquery_gets_no_statement_over_a_megabyte_and_hears_of_a_longer_script(revised, exported, run, tmp_path):
    document = json.loads(exported(revised).read_bytes())
    assert "too long" not in run("export", exported(revised), "-o", tmp_path / "t.sql", "--dialect", "bigquery")
    names = (f"{number} {'é' * 600}" for number in range(1000))
    document["levels"] += [{"factor": "zone", "name": name, "level": "city"} for name in names]
    said = run("export", resealed(document, tmp_path / "long.json"), "-o", tmp_path / "t.sql", "--dialect", "bigquery")
    statements = (tmp_path / "t.sql").read_bytes().split(b";\n")
    assert "too long for one query" in " ".join(said.split()) and max(map(len, statements)) < 1_000_000
    assert sum(each.count("é".encode()) for each in statements) == 2 * 600 * 1000


@pytest.mark.slow
def test_a_map_of_ten_thousand_places(priced, ruled, exported, tmp_path):
    """Each added place has the rates of one that is there, and so its price."""
    document = json.loads(exported(ruled).read_bytes())
    like = [f"P{number % 50 + 1:06}" for number in range(10_000)]
    for table, column in (("levels", "name"), ("rate_tables", "level"), ("selected_rates", "level")):
        own = [row for row in document[table] if row.get("factor") == "postcode"]
        by_place = {place: [row for row in own if row[column] == place] for place in set(like)}
        document[table] += [
            row | {column: f"N{n}", "level": f"N{n}"} for n, place in enumerate(like) for row in by_place[place]
        ]
    risks = pd.DataFrame(document["test_quotes"][0]["rows"] * 10_000).assign(
        contract_id=np.arange(10_000), postcode=like
    )
    prices, failed = priced(
        resealed(document, tmp_path / "map.json"), risks.assign(postcode="N" + risks.contract_id.astype(str))
    )
    assert failed.empty
    prospects.assert_priced_as(ruled, risks, prices)


@pytest.mark.slow
def test_it_runs_as_a_dbt_project(revised, respelled, run, tmp_path):
    run("export", respelled, "-o", project := tmp_path / "project", "--format", "dbt", "--dialect", "duckdb")
    renamed(risks := prospects.of_revised()).to_parquet(tmp_path / "risks.parquet")
    (project / "models/prospects.sql").write_text("from '../risks.parquet'")
    (project / "profiles.yml").write_text("own: {target: a, outputs: {a: {type: duckdb, path: own.duckdb}}}")
    dbt = [Path(sys.executable).with_name("dbt"), "build", "--profile", "own", "--no-send-anonymous-usage-stats"]
    done = subprocess.run(dbt, cwd=project, capture_output=True, text=True)
    assert done.returncode == 0 and "PASS test_quotes_pass" in done.stdout, done.stdout[-2000:]
    with duckdb.connect(project / "own.duckdb") as connection:
        connection.execute(f"set file_search_path = '{project}'")
        prospects.assert_priced_as(revised, risks, connection.sql("from prospect_prices").df())


@pytest.mark.spark
def test_on_spark(revised, respelled, tmp_path):
    pytest.importorskip("pyspark")
    script(respelled, "spark", tmp_path)
    given = renamed(risks := prospects.of_revised())
    miscased = given[given.year.isna()][:1].assign(contract_id="miscased", zone="CITY")
    pd.concat([given, miscased]).to_parquet(tmp_path / "prospects.parquet")
    subprocess.run([sys.executable, engines.__file__], cwd=tmp_path, check=True, timeout=900)
    assert pd.read_parquet(tmp_path / "failed_test_quotes").empty
    prices = pd.read_parquet(tmp_path / "prospect_prices")
    assert set(prices.reason[prices.contract_id == "miscased"]) == {'zone: "CITY" is not a known level'}
    prospects.assert_priced_as(revised, risks, prices[prices.contract_id != "miscased"])


@pytest.mark.slow
@pytest.mark.parametrize("method", ["jewell", pytest.param("poisson_gamma_dynamic", marks=pytest.mark.release)])
def test_the_other_rules_of_experience_travel_too(method, built, exported, postgres, tmp_path):
    def flags(folder):
        kept = [
            each for each in awkward_books.tuned(folder) if not str(each).startswith(("frequency_m", "credibility_m"))
        ]
        return [*kept, f"credibility_method={method}", "--only", "tariff"]

    document = json.loads((path := exported(built(f"tuned_{method}", flags))).read_bytes())
    assert {(each["credibility_method"], each["rates_costs"]) for each in document["coverages"]} == {(method, 1)}
    assert (
        len(
            {price["coefficient"] for test in document["test_quotes"] for price in test.get("prices", [])}
            - {0.8, 1, 1.5}
        )
        > 2
    )
    assert in_javascript(path).returncode == 0
    risk = pd.DataFrame(document["test_quotes"][0]["rows"])
    assert engines.on_postgres(postgres, script(path, "postgres", tmp_path), risk)[1].empty
