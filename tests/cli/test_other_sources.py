"""SAS, Stata, SPSS, R and the tables of a data lake."""

import json
import shutil
from datetime import date

import deltalake
import pandas
import pyarrow as pa
import pyarrow.parquet as pq
import pyreadstat
import pytest

from ratehouse.errors import BadInput
from tests.books import CASES, ratehouse
from tests.sources import column, read

SOURCES = CASES / "sources"
PAID = [(1, [100, 150, 165, 170]), (2, [120, 180, 198]), (3, [140, 210]), (4, [240])]


def test_sas_gives_its_dates_its_encoding_and_its_special_missing_values():
    """The file is in Windows-1252. Its formats are DDMMYYS and DATETIME, and its recoveries 1, .A and ._."""
    rows = read(SOURCES / "claims.sas7bdat", "claims")
    assert rows[0] == {
        "claim_id": "001",
        "coverage": "Dégâts",
        "occurrence_date": "2023-03-04",
        "report_date": "2023-03-05",
        "settlement_date": "2023-03-31",
        "amount": "1234.5",
        "recovery": "1",
    }
    assert [row.get("recovery") for row in rows[1:]] == [None, None] and rows[2]["occurrence_date"] == "1959-12-31"
    assert not any("intake_error" in row for row in rows)


def test_a_transport_file_gives_whole_names_and_is_read_in_parts(tmp_path, monkeypatch):
    monkeypatch.setattr("ratehouse.intake.statistical_files.PART_CELLS", 9)
    frame = pandas.DataFrame({"OCCDATE": [date(2023, 3, 4)] * 9, "AMOUNT": range(9), "coverage": "De_ats"})
    path = tmp_path / "claims.xpt"
    pyreadstat.write_xport(frame, path, file_format_version=5, column_labels={"OCCDATE": "Occurrence date"})
    path.write_bytes(content := path.read_bytes().replace(b"De_ats", "Dégâts".encode("cp1252")))
    assert read(path, "claims") == [
        {"coverage": "Dégâts", "occurrence_date": "2023-03-04", "amount": str(each)} for each in range(9)
    ]
    for damaged, cause in [
        (content[:-7], "cut short"),
        (content + content[240:], "several tables"),
        (b"**COMPRESSED** " * 9, "CPORT"),
    ]:
        path.write_bytes(damaged)
        with pytest.raises(BadInput, match=cause):
            read(path, "claims")


@pytest.mark.parametrize("write", [pyreadstat.write_dta, pyreadstat.write_sav])
def test_labels_stand_for_codes_only_where_every_code_has_one(write, tmp_path):
    frame = pandas.DataFrame({"zone": [1, 2, None], "age": [30, 99, 99], "claim_count": [0, 1, 0]})
    labels = {"zone": {1: "north", 2: "south"}, "age": {99: "99 or more"}, "claim_count": {0: "none", 1: "one"}}
    write(frame, tmp_path / "policies", variable_value_labels=labels)
    assert read(tmp_path / "policies") == [
        {"claim_count": "0", "age": "30", "zone": "north"},
        {"claim_count": "1", "age": "99", "zone": "south"},
        {"claim_count": "0", "age": "99"},
    ]


def test_statas_quarters_are_periods_and_a_time_under_a_date_format_is_refused(tmp_path):
    frame = pandas.DataFrame({"origin": [248.0], "valuation_date": [249.0], "cumulative": [1.0]})
    pyreadstat.write_dta(frame, tmp_path / "a.dta", variable_format={"origin": "%tq", "valuation_date": "%tq"})
    assert read(tmp_path / "a.dta", "triangles") == [
        {"origin": "2022-01-01", "valuation_date": "2022-06-30", "cumulative": "1"}
    ]
    pyreadstat.write_xport(
        pandas.DataFrame({"start_date": [2e9]}), tmp_path / "a.xpt", variable_format={"start_date": "DATE9."}
    )
    with pytest.raises(BadInput, match="start_date: has the date format DATE9"):
        read(tmp_path / "a.xpt")


@pytest.mark.parametrize("name", ["claims.rds", "unpacked.rds", "several.rda", "several.rda#claims", "latin1.rda"])
def test_r_gives_its_factors_as_labels_and_its_dates_in_their_zone(name):
    """cases/sources/write.R has the values."""
    rows = read(f"{SOURCES}/{name}", "claims")
    assert [
        [row.get(key) for row in rows]
        for key in (
            "claim_id",
            "coverage",
            "occurrence_date",
            "report_date",
            "settlement_date",
            "recovery",
            "flat_rate",
        )
    ] == [
        ["001", "002", None],
        ["Dégâts", "Vol", None],
        ["2023-03-04", "1959-12-31", "2024-01-02"],
        ["2023-03-05", None, "2024-01-02"],
        ["2023-03-04", None, None],
        [None, "1", "2"],
        ["true", "false", None],
    ]


def test_the_command_line_reads_r_though_it_starts_without_pandas():
    done = ratehouse(
        "check",
        "--claims",
        SOURCES / "claims.rds",
        "--triangles",
        SOURCES / "period.parquet",
        "--show",
        "--set",
        "max_rejected_share=1",
    )
    assert "001,Dégâts,2023-03-04,2023-03-05" in done.stdout and "2022-04-01,3,3" in done.stdout


@pytest.mark.parametrize(
    ("name", "before"),
    [("several.rda#paid", 0), ("several.rda#framed", 0), ("several.rda#named", 2019), ("write_table.txt", 2019)],
)
def test_a_matrix_of_r_is_a_triangle(name, before):
    assert read(f"{SOURCES}/{name}", "triangles") == [
        {"origin": str(before + origin), "age": str(12 * age), "cumulative": str(paid)}
        for origin, row in PAID
        for age, paid in enumerate(row, 1)
    ]


@pytest.mark.parametrize(
    ("source", "name", "settings", "message"),
    [
        ("several.rda", "triangles", {}, "paid, named, framed could each be the triangles"),
        ("several.rda#other", "claims", {}, "Its tables are claims, paid"),
        ("claims.rds", "policies", {"factors": "delay"}, "delay: holds durations"),
        ("claims.rds", "policies", {"factors": "parts"}, "parts: holds lists"),
        ("claims.sas7bdat#claims", "claims", {}, "holds one table"),
    ],
)
def test_what_cannot_be_read_is_named(source, name, settings, message):
    with pytest.raises(BadInput, match=message):
        read(f"{SOURCES}/{source}", name, **settings)


@pytest.fixture
def delta(tmp_path):
    """Claim a was 100 and is now 150, b was deleted, and c was added."""
    path = tmp_path / "the lake/claims"
    claims = pa.table({"claim_id": ["a", "b", "c"], "occurrence_year": [2022, 2022, 2023], "amount": [100.0, 5, 7]})
    deltalake.write_deltalake(path, claims[:2], partition_by=["occurrence_year"])
    deltalake.DeltaTable(path).update({"amount": "150.0"}, predicate="claim_id = 'a'")
    deltalake.DeltaTable(path).delete("claim_id = 'b'")
    deltalake.write_deltalake(path, claims[2:], mode="append")
    return path


def test_a_delta_table_is_read_at_its_current_version_and_never_as_its_files(delta):
    current = [
        {"claim_id": "a", "occurrence_year": "2022", "amount": "150"},
        {"claim_id": "c", "occurrence_year": "2023", "amount": "7"},
    ]
    assert read(delta, "claims") == read(delta.parent / "cl*", "claims") == current
    for source in (delta / "**/*.parquet", delta / "occurrence_year=*", delta / "occurrence_year=2022", delta.parent):
        with pytest.raises(BadInput, match="is a Delta table"):
            read(source, "claims")


def test_a_delta_table_with_deletion_vectors_loses_its_deleted_rows(tmp_path):
    """The vector is written by hand from Delta's protocol: one row in a portable Roaring bitmap, in Z85."""
    deltalake.write_deltalake(
        tmp_path,
        pa.table({"occurrence_year": [2023] * 3, "amount": [3.0, 2, 1]}),
        configuration={"delta.enableDeletionVectors": "true"},
    )
    (add,) = (
        line["add"]
        for line in map(json.loads, next(tmp_path.glob("_delta_log/*.json")).read_text().splitlines())
        if "add" in line
    )
    fields = [(1681511377, 4), (1, 8), (0, 4), (12346, 4), (1, 4), (0, 2), (0, 2), (16, 4), (1, 2)]
    bitmap = b"".join(value.to_bytes(size, "little") for value, size in fields)
    digits = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ.-:+=^!/*?&<>()[]{}@%$#"
    words = [int.from_bytes(bitmap.ljust(36, b"\0")[start : start + 4]) for start in range(0, 36, 4)]
    text = "".join(digits[word // 85**place % 85] for word in words for place in range(4, -1, -1))
    vector = {"storageType": "i", "pathOrInlineDv": text, "sizeInBytes": len(bitmap), "cardinality": 1}
    actions = [{"remove": {"path": add["path"], "dataChange": True}}, {"add": add | {"deletionVector": vector}}]
    (tmp_path / f"_delta_log/{1:020}.json").write_text("\n".join(map(json.dumps, actions)))
    assert column(tmp_path, "amount", "claims") == ["1", "3"]


def test_hudi_and_iceberg_are_refused_by_name(tmp_path):
    for folder in ("data", "metadata"):
        (tmp_path / folder).mkdir()
    (tmp_path / "metadata/v1.metadata.json").write_text("{}")
    pq.write_table(pa.table({"occurrence_year": [2023], "amount": [1]}), tmp_path / "data/a.parquet")
    for kind, folder, pattern in (("Hudi", SOURCES / "hudi", "*.parquet"), ("Iceberg", tmp_path, "data/*")):
        for source in (folder, folder / pattern):
            with pytest.raises(BadInput, match=f"{kind} table"):
                read(source, "claims")


def test_plain_dbt_refuses_such_a_pattern_too_and_reads_sparks_timestamps(modelled, delta):
    def rows(path):
        models = modelled("time_zone=Europe/Paris", claims=CASES / "files/clean.csv")
        models.variables["claims"] = {"path": str(path)}
        return models.rows("input_claims", "occurrence_date")

    assert rows(SOURCES / "int96.parquet") == rows(SOURCES / "int9*.parquet") == [(date(2023, 1, 1),)]
    with pytest.raises(BadInput, match="table of Delta"):
        rows(delta / "*/*.parquet")


@pytest.mark.parametrize(("name", "extra"), [("claims.sas7bdat", "sas"), ("claims.rds", "r"), ("lake", "delta")])
def test_a_missing_extra_is_refused_with_its_command(run, monkeypatch, tmp_path, name, extra):
    (tmp_path / "lake/_delta_log").mkdir(parents=True)
    source = tmp_path / name if extra == "delta" else shutil.copy(SOURCES / name, tmp_path)
    monkeypatch.setattr("ratehouse.intake.kinds.find_spec", lambda name: None)
    assert f"pip install 'ratehouse[{extra}]'" in run("check", "--claims", source, status=2)
