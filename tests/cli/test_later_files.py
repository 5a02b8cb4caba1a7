"""A quote file and later records start from how the warehouse read its own."""

import csv
import gzip
import json
import shutil
import subprocess
import sys

import duckdb
import pandas as pd
import pytest

import ratehouse
from ratehouse.books.book import checked_book
from ratehouse.building.stored_tariffs import held_against
from ratehouse.intake.staging import stage_book, staging_connection
from ratehouse.warehouse.quoting.prospects import load_lines
from tests.books import ratehouse as command
from tests.books import write
from tests.made_up_books import KNOWN, quoted

pytestmark = pytest.mark.slow
FACTORS = "mileage,garage,second_car"


@pytest.fixture(scope="session")
def german(built):
    """The known book, with German dates, a renamed and coded garage, and a true or false."""

    def arguments(folder):
        header, *rows = gzip.decompress((KNOWN / "german.csv.gz").read_bytes()).decode().splitlines()
        lines = [header.replace("garage", "Stellplatz").replace("year", "start_date") + ";end_date;second_car"]
        lines += [
            f"{row.replace(';2023;', ';01.01.2023;')};31.12.2023;{number % 7 == 0}" for number, row in enumerate(rows)
        ]
        write(folder, policies="\n".join(lines))
        write(folder / "assumptions", code_mappings="column_name,code,value\ngarage,ja,yes\ngarage,nein,Straße")
        flags = ["--rename", "Stellplatz=garage", "--assumptions", folder / "assumptions", "--only", "tariff"]
        return ["--policies", folder / "policies.csv", "--factors", FACTORS, *flags]

    return built("german", arguments)


def price(book, mileage, **others):
    levels = {"mileage": mileage, "garage": "yes", "second_car": "true"} | others
    return book.value("select pure_premium from quote(?)", json.dumps({"levels": levels}))


def test_a_later_file_has_the_builds_decimal_mark_names_and_codes(german, run, tmp_path):
    path = (
        write(tmp_path, later="mileage;Stellplatz;second_car\n20.200;ja;true\n20.200;JA;True\n20.200;yes;TRUE")
        / "later.csv"
    )
    right = price(german, 20_200)
    assert right != pytest.approx(price(german, 20.2), rel=0.1)
    assert [each["pure_premium"] for each in json.loads(run("quote", german.path, "--file", path, "--json"))] == [
        right
    ] * 3
    as_text = pd.read_csv(path, sep=";", dtype=str)
    assert ratehouse.open(german.path).quote(as_text).pure_premium.tolist() == [right] * 3
    assert price(german, 20_200, second_car="TRUE") == right


def test_what_a_later_file_says_of_itself_comes_first(german, run, tmp_path):
    def premiums(rows, *flags, status=0):
        path = write(tmp_path, later=rows) / "later.csv"
        printed = run("quote", german.path, "--file", path, "--json", *flags, status=status)
        return printed if status else [each["pure_premium"] for each in json.loads(printed)]

    assert premiums("mileage;garage;second_car\n20200.125;yes;true\n20.200;yes;true") == [
        price(german, 20_200),
        price(german, 20.2),
    ]
    # Commas between the columns speak for a decimal point, and the build for a decimal comma.
    doubtful = "mileage,garage,second_car\n20.200,yes,true"
    assert "--set decimal_mark=" in premiums(doubtful, status=2)
    assert premiums(doubtful, "--set", "decimal_mark=comma") == [price(german, 20_200)]


def test_monitoring_starts_from_the_builds_reading_too(german, tmp_path):
    path = write(tmp_path, later="start_date;mileage;Stellplatz;second_car\n03.04.2024;20.200;ja;TRUE") / "later.csv"
    book = held_against(checked_book({"policies": path}, {}, None, {}), german.path, None, False)
    with staging_connection(tmp_path) as connection:
        staged = stage_book(connection, book, tmp_path).inputs["policies"]
        read = connection.execute(f"select start_date::text, mileage, garage, second_car from {staged.relation}")
        assert read.fetchall() == [("2024-04-03", "20200", "ja", "true")]


def test_true_is_one_level_however_the_build_and_the_quote_spell_it(modelled):
    models = modelled(policies=KNOWN / "typed.parquet", factors="mileage,garage")
    lines = [{"contract_id": each, "levels": {"mileage": 9000, "garage": each}} for each in ("true", "True", "TRUE")]
    assert len(set(quoted(models, *lines).values())) == 1


def test_plain_dbt_makes_one_level_of_true_too(modelled, tmp_path):
    rows = "garage,claim_count\n" + "True,1\ntrue,0\nFALSE,0\n" * 5
    models = modelled(policies=rows, factors="garage")
    models.variables["policies"] = {"path": str(write(tmp_path, policies=rows) / "policies.csv")}
    assert models.rows("tariff_cells", "garage, exposure", "order by all") == [("FALSE", 5), ("true", 10)]


def test_a_number_far_outside_the_fitted_range_is_flagged(german):
    least, most = german.row("select min(value::int), max(value::int) from factor_levels where factor = 'mileage'")
    prospects = pd.DataFrame(
        {"mileage": [least - 500, most + 500, 10 * most, 20, -1], "garage": "yes", "second_car": True}
    )
    with pytest.warns(UserWarning, match="in 3 of 5 quotes a number is far outside"):
        flags = ratehouse.open(german.path).quote(prospects).unusual_numbers
    assert flags.notna().tolist() == [False, False, True, True, True]
    assert flags[3] == f"mileage=20 (fitted from {least} to {most})"
    assert "mileage=20 (fitted" in command("quote", german.path, "mileage=20", "garage=yes", "second_car=true").stderr


@pytest.mark.parametrize("row", ["{0};no such {0};true;1", "1;no such;true;1", "1;yes;true;{0}x", "1;yes;true;-1"])
def test_a_refusal_of_many_rows_is_a_few_lines(german, run, tmp_path, row):
    rows = "mileage;garage;second_car;vehicles\n" + "\n".join(row.format(each) for each in range(3000))
    refusal = run("quote", german.path, "--file", write(tmp_path, later=rows) / "later.csv", status=2)
    assert "later.csv, row" in refusal and "more" in refusal and len(refusal) < 1500


def test_the_stored_refusal_is_short_too(german):
    request = json.dumps(
        [{"levels": {"mileage": 1, "garage": f"x{each % 50}", "second_car": "true"}} for each in range(999)]
    )
    with pytest.raises(duckdb.InvalidInputException, match="And 40 more") as refusal:
        german.rows("from quote(?)", request)
    assert len(str(refusal.value)) < 2000


def test_a_quote_saved_as_a_file_opens_rightly_in_excel(german, tmp_path):
    path = (
        write(tmp_path, later="contract_id;mileage;garage;second_car\nMüller;9000;nein;false\n+33;9000;ja;false")
        / "later.csv"
    )
    with (tmp_path / "quotes.csv").open("wb") as file:
        subprocess.run(
            [sys.executable, "-m", "ratehouse", "quote", german.path, "--file", path, "--format", "csv"],
            stdout=file,
            check=True,
        )
    content = (tmp_path / "quotes.csv").read_text(encoding="utf-8")
    assert [row[0] for row in csv.reader(content.splitlines())] == ["\ufeffcontract_id", "'+33", "Müller"]


def test_a_level_that_the_build_read_as_a_number_is_that_number_later(german, tmp_path):
    with duckdb.connect(shutil.copy(german.path, tmp_path / "book.duckdb")) as connection:
        connection.execute("insert into build_info values ('reading_format', 'policies.decimal_mark.garage', 'comma')")
        path = write(tmp_path, later="mileage;garage;second_car\n9000;1.000;true") / "later.csv"
        load_lines(connection, str(path), {}, [], tmp_path, "100MB")
        assert connection.execute("select value_2 from lines").fetchall() == [("1000",)]
