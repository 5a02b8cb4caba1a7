"""`tariff.json`: what it holds, and that every command takes it."""

import json
import re
import shutil
import subprocess
import sys

import jsonschema
import pandas as pd
import pytest

import ratehouse
from ratehouse.books.book import checked_book
from ratehouse.building.starts import started_from
from ratehouse.building.stored_tariffs import RECORD_ASSUMPTIONS, TARIFF_ASSUMPTIONS
from ratehouse.warehouse.tariff_files import layout, text
from ratehouse.warehouse.tariff_files.extraction import document_of
from ratehouse.warehouse.tariff_files.pricer import Pricer
from tests.books import ROOT
from tests.compatibility.public_names import RELEASED_TARIFF
from tests.production import prospects

BOOKS = ["demo", "revised", "ruled", "odd_names", "case_book"]
BORN_IN = r'born": "\d{4}"'


def resealed(document, path):
    content = {name: part for name, part in document.items() if name not in ("format", "format_version", "hash")}
    path.write_text(text.as_text(text.sealed(content)), encoding="utf-8")
    return path


def in_javascript(path):
    if not shutil.which("node"):
        pytest.skip("needs Node.js")
    return subprocess.run(["node", ROOT / "examples/pricer.mjs", path], capture_output=True, text=True)


@pytest.mark.parametrize("name", BOOKS)
def test_it_keeps_to_its_schema_and_javascript_passes_its_test_quotes(name, request, exported):
    path = exported(request.getfixturevalue(name))
    schema = json.loads((ROOT / "docs/reference/tariff.schema.json").read_text())
    jsonschema.validate(json.loads(path.read_bytes()), schema)
    done = in_javascript(path)
    assert done.returncode == 0 and "test quotes pass" in done.stdout, done.stdout[:500] + done.stderr


def test_a_wrong_figure_in_any_row_fails_a_test_quote(revised, exported):
    """So the test quotes reach every row, and both sides of each bound."""
    document = text.read(exported(revised))
    own = document | {"test_quotes": [each for each in document["test_quotes"] if "prices" in each]}
    tried = 0
    for table in ("rate_tables", "selected_rates"):
        rows = [number for number, row in enumerate(document[table]) if row["factor"]]
        for number in rows[:: len(rows) // 12]:
            row = document[table][number]
            changes = [{"relativity": row["relativity"] * 1.000001}]
            if table == "rate_tables" and row["second_factor"] and row["lower_bound"] and row["relativity"] != 1:
                changes.append({"lower_bound": row["lower_bound"] + 1e-4})
            for change in changes:
                changed = [*document[table][:number], row | change, *document[table][number + 1 :]]
                assert next(Pricer(own | {table: changed}).failures(), None), row
                tried += 1
    assert tried > 24 and {each.get("refused") for each in document["test_quotes"]} >= {"zone", "area"}


def test_javascript_notices_a_change(revised, exported, tmp_path):
    document = json.loads(exported(revised).read_bytes())
    document["coverages"][0]["tax"] += 1e-6
    (path := tmp_path / "changed.json").write_text(json.dumps(document))
    assert in_javascript(path).stdout.startswith("The hash is wrong.\nTest quote 1 fails.")


def test_equal_tariffs_give_equal_bytes_and_name_no_contract(demo, exported, tmp_path):
    ratehouse.open(shutil.copy(demo.path, tmp_path / "copy.duckdb")).export(again := tmp_path / "again.json")
    (tmp_path / "spaced.json").write_text(json.dumps(json.loads(again.read_bytes()), indent=3), newline="\r\n")
    ratehouse.open(tmp_path / "spaced.json").export(third := tmp_path / "third.json")
    assert again.read_bytes() == exported(demo).read_bytes() == third.read_bytes()
    ids = demo.column("select contract_id from contracts union select value from main_internal.demo_exclusions")
    assert len(ids) > 1000 and not [each for each in ids if f'"{each}"' in again.read_text()]


@pytest.mark.slow
def test_one_warehouse_always_gives_one_hash(demo):
    """One of the demo's sums lies on the edge of its rounding."""
    assert len({document_of(demo.path)["hash"] for _ in range(8)}) == 1


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda content: content.replace('"tax": 0.09', '"tax": 0.08'), "does not match its hash"),
        (lambda content: content[:5000], "is not JSON, or is cut short"),
        (lambda content: content.replace('"format_version": 1', '"format_version": 9'), "Upgrade Ratehouse"),
        (lambda content: "[1]", "is not a Ratehouse tariff"),
    ],
)
def test_a_file_that_is_not_as_exported_is_refused(change, cause, revised, exported, run, tmp_path):
    (path := tmp_path / "t.json").write_text(change(exported(revised).read_text()))
    assert cause in run("quote", path, "zone=city", status=2)


def test_it_quotes_and_explains_as_its_warehouse_does(revised, exported):
    tariff, risks = ratehouse.open(exported(revised)), prospects.of_revised()
    prospects.assert_priced_as(revised, risks, tariff.quote(risks))
    pd.testing.assert_frame_equal(tariff.explain(risks[:5]), ratehouse.open(revised.path).explain(risks[:5]), rtol=1e-7)


def test_pricing_loads_neither_dbt_nor_scipy(demo, exported):
    script = (
        "import sys, ratehouse; risk = {'zone': 'city', 'activity': 'haulage', 'vehicle_class': 'van'};"
        "print(len(ratehouse.open(sys.argv[1]).quote(risk)), *{'dbt', 'scipy', 'sklearn'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script, exported(demo)], text=True).split() == ["3"]


def test_what_needs_the_book_says_so(demo, exported, run, tmp_path):
    for command, *rest in [("quote", "--contract", "C000005"), ("report", "-o", tmp_path / "r.html")]:
        assert "needs the warehouse" in run(command, exported(demo), *rest, status=2)


def test_a_build_starts_from_it_as_from_its_warehouse(revised, exported):
    book = checked_book({}, {}, None, {})
    ours, right = (started_from(book, each) for each in (exported(revised), revised.path))
    assert ours.settings == right.settings
    found = [each.assumptions["prior_rates"].to_pandas() for each in (ours, right)]
    pd.testing.assert_frame_equal(
        *(each.sort_values(list(found[0]), ignore_index=True)[list(found[0])] for each in found), rtol=1e-10
    )


def test_it_holds_each_assumption_that_monitoring_takes_but_the_exclusions():
    assert {*TARIFF_ASSUMPTIONS, *RECORD_ASSUMPTIONS} - set(layout.schema()["properties"]) == {"exclusions"}


@pytest.mark.slow
def test_monitoring_from_it_is_that_of_contracts_without_a_past(in_force, monitored, exported, monitor):
    folder = monitored.path.with_suffix("")
    later = [
        pd.read_parquet(path) if path.suffix == ".parquet" else pd.read_csv(path)
        for name in ("policies", "claims")
        for path in folder.glob(f"{name}.*")
    ]
    later = [each.assign(contract_id="new " + each.contract_id.astype(str)) for each in later]
    ours, right = (monitor(each, *later, "totals", "levels") for each in (exported(in_force), in_force.path))
    for pair in zip(ours, right, strict=True):
        key = [name for name in ("coverage", "cut", "factor", "level") if name in pair[0]]
        pd.testing.assert_frame_equal(*(each.sort_values(key, ignore_index=True) for each in pair), rtol=1e-7)


@pytest.mark.parametrize("name", ["revised", "ruled"])
def test_it_differs_in_nothing_from_its_warehouse(name, request, exported):
    book = request.getfixturevalue(name)
    changes = ratehouse.open(book.path).compare(exported(book), by_contract=True)
    assert len(changes) == book.value("select count(*) from tariff_contracts") and changes.change.abs().max() < 1e-9


def test_a_dearer_file_is_dearer_whichever_side_has_the_contracts(ruled, exported, run, tmp_path):
    """The book has no loadings, so a tenth more on the base is a tenth more on every price."""
    document = json.loads(exported(ruled).read_bytes())
    document["coverages"][0]["base_premium"] *= 1.1
    dearer = resealed(document, tmp_path / "dearer.json")
    for old, new, change in [
        (ruled.path, dearer, 0.1),
        (dearer, ruled.path, -1 / 11),
        (dearer, exported(ruled), -1 / 11),
    ]:
        impact = ratehouse.open(new).compare(old)
        assert len(impact) > 20 and impact.change.to_numpy() == pytest.approx(change, rel=1e-8)
    assert "made-up test quotes" in run("compare", dearer, exported(ruled))


@pytest.mark.filterwarnings("ignore:.*far outside")
def test_a_released_file_still_prices_as_it_did():
    document = text.read(RELEASED_TARIFF)
    assert list(Pricer(document).failures()) == []
    tests = [(str(number), test) for number, test in enumerate(document["test_quotes"]) if "prices" in test]
    # A column of one table holds either dates or years.
    for has_years in (False, True):
        own = [(number, test) for number, test in tests if has_years == bool(re.search(BORN_IN, json.dumps(test)))]
        rows = pd.DataFrame([row | {"contract_id": number} for number, test in own for row in test["rows"]])
        right = [price["total_premium"] for _, test in own for price in test["prices"]]
        assert ratehouse.open(RELEASED_TARIFF).quote(rows).total_premium.tolist() == pytest.approx(right, rel=1e-9)


def test_a_term_that_it_cannot_hold_is_named(tuned, run, tmp_path):
    for name in ("tariff.json", "tariff.sql"):
        assert 'the term "cell adjustment"' in run("export", tuned.path, "-o", tmp_path / name, status=2)
