"""Every type of Arrow, pandas, Polars and DuckDB gives its value, or a refusal that names the column."""

from datetime import UTC, date, datetime, time, timedelta, timezone
from decimal import Decimal
from uuid import UUID

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from ratehouse.errors import BadInput
from tests.books import CASES
from tests.sources import column, read

DAY, AMOUNT, LONG = date(2023, 3, 4), Decimal("1234.25"), 2**100 + 1
MOMENT = datetime(2023, 3, 4, 23, 30)
INTEGERS = [f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64)]
DECIMALS = [pa.decimal32(9, 2), pa.decimal64(18, 2), pa.decimal128(38, 20), pa.decimal256(20, 2), pa.decimal256(76, 38)]
TEXTS = [
    pa.string(),
    pa.large_string(),
    pa.string_view(),
    pa.binary(),
    pa.large_binary(),
    pa.binary_view(),
    pa.binary(2),
]
ARROW = [
    *(("premium", pa.array([7], kind), "7") for kind in INTEGERS),
    *(("premium", pa.array([AMOUNT], kind), "1234.25") for kind in DECIMALS),
    ("premium", pa.array([AMOUNT], pa.decimal256(50, 2)).dictionary_encode(), "1234.25"),
    ("premium", pa.array([Decimal(1200)], pa.decimal128(5, -2)), "1200"),
    ("premium", pa.array([0.1], pa.float32()), "0.1"),
    ("premium", pa.array([np.float16(0.5)]), "0.5"),
    ("premium", pa.array([float("nan")]), None),
    ("premium", pa.nulls(1), None),
    ("premium", pa.RunEndEncodedArray.from_arrays([1], [1.5]), "1.5"),
    ("premium", pa.UnionArray.from_sparse(pa.array([1], pa.int8()), [pa.array(["x"]), pa.array([1.5])]), "1.5"),
    *(("zone", pa.array([" a"], kind), "a") for kind in TEXTS),
    ("zone", pa.array([True]), "true"),
    ("zone", pa.array([1], pa.int8()).cast(pa.bool8()), "true"),
    ("zone", pa.array([float("nan")]), None),
    ("zone", pa.array([time(1, 2)]), "01:02:00"),
    ("zone", pa.array([MOMENT]), "2023-03-04"),
    ("contract_id", pa.array([UUID(int=1).bytes], pa.uuid()), str(UUID(int=1))),
    ("contract_id", pa.array([2**64 - 1], pa.uint64()), str(2**64 - 1)),
    *(
        ("contract_id", pa.array([Decimal(LONG)], kind), str(LONG))
        for kind in (pa.decimal128(38), pa.decimal256(60, 5))
    ),
    *(("start_date", pa.array([DAY], kind), "2023-03-04") for kind in (pa.date32(), pa.date64())),
    *(("start_date", pa.array([MOMENT], pa.timestamp(unit)), "2023-03-04") for unit in ("s", "ms", "us", "ns")),
    ("start_date", pa.array([MOMENT], pa.timestamp("s", "Asia/Tokyo")), "2023-03-05"),
    ("start_date", pa.array([44989]), "2023-03-04"),
]
REFUSED = [
    *(pa.array([timedelta(30)], pa.duration(unit)) for unit in ("s", "ns")),
    pa.array([pa.MonthDayNano([1, 0, 0])]),
    *(pa.array([[1]], kind(pa.int8())) for kind in (pa.list_, pa.large_list, pa.list_view)),
    pa.array([[1]], pa.list_(pa.int8(), 1)),
    pa.array([{"a": 1}]),
    pa.array([[("a", 1)]], pa.map_(pa.string(), pa.int8())),
    pa.ExtensionArray.from_storage(pa.opaque(pa.int64(), "ticks", "vendor"), pa.array([1])),
]


def as_frame_and_as_file(table, tmp_path):
    try:
        pq.write_table(table, tmp_path / "table.parquet")
    except (pa.ArrowException, OSError):
        return [table]
    return [table, tmp_path / "table.parquet"]


@pytest.mark.parametrize(("name", "cells", "right"), ARROW, ids=lambda each: str(getattr(each, "type", "")))
def test_arrow_types_give_their_values(name, cells, right, tmp_path):
    for source in as_frame_and_as_file(pa.table({"year": [2023], name: cells}), tmp_path):
        assert read(source, factors=["zone"] * (name == "zone")) == [
            {"year": "2023"} | ({name: right} if right else {})
        ]


@pytest.mark.parametrize("cells", REFUSED, ids=lambda each: str(each.type))
def test_other_arrow_types_are_refused_unless_nothing_reads_them(cells, tmp_path):
    for source in as_frame_and_as_file(pa.table({"exposure": cells}), tmp_path):
        with pytest.raises(BadInput, match=", exposure: (holds|is of the type)"):
            read(source)
    for source in as_frame_and_as_file(pa.table({"exposure": [0.5], "other": cells}), tmp_path):
        assert column(source, "exposure") == ["0.5"]


PARIS, SAMOA = timezone(timedelta(hours=1)), timezone(timedelta(hours=-11))
NEW_YEARS = [datetime(2023, 1, 1, 0, 30, tzinfo=PARIS), datetime(2022, 12, 31, 23, 30, tzinfo=SAMOA)]


@pytest.mark.parametrize(
    ("name", "cells", "right"),
    [
        ("start_date", [MOMENT, 44989, DAY, "2023-03-04", np.datetime64(DAY), 44989.5], ["2023-03-04"] * 6),
        ("start_date", [DAY, 44990, None], ["2023-03-04", "2023-03-05", None]),
        ("start_date", NEW_YEARS, ["2023-01-01", "2022-12-31"]),
        ("start_date", [datetime(2023, 1, 1, 23, tzinfo=UTC), MOMENT], ["2023-01-01", "2023-03-04"]),
        ("start_date", pd.PeriodIndex(["2023Q2", None], freq="Q"), ["2023-04-01", None]),
        ("end_date", pd.Categorical(pd.PeriodIndex(["2023Q2"], freq="Q")), ["2023-06-30"]),
        ("year", pd.PeriodIndex(["2023"], freq="Y"), ["2023"]),
        ("premium", [Decimal("1.234"), 1.234, np.float32(1.5), "2", pd.NA], ["1.234", "1.234", "1.5", "2", None]),
        ("premium", pd.arrays.SparseArray([0, 1.5]), ["0", "1.5"]),
        *(
            ("premium", pd.array([1, None], kind), ["1", None])
            for kind in ("Int8", "Float32", "string", "int64[pyarrow]")
        ),
        ("contract_id", [LONG, LONG + 1, None], [str(LONG), str(LONG + 1), None]),
        ("contract_id", [2**60 + 1, 2.0], [str(2**60 + 1), "2"]),
        ("contract_id", [UUID(int=1), b"7", 7], [str(UUID(int=1)), "7", "7"]),
        ("zone", [True, 1, "TRUE"], ["true", "1", "true"]),
        ("zone", pd.cut([1, 5], [0, 2.5, 9]), ["(0.0, 2.5]", "(2.5, 9.0]"]),
    ],
)
def test_pandas_columns_give_their_values(name, cells, right):
    frame = pd.DataFrame({name: pd.Series(cells, dtype=object if isinstance(cells, list) else None)})
    assert column(frame, name) == right


def test_mixed_offsets_follow_the_setting_and_long_ids_survive_a_missing_one():
    assert column({"start_date": NEW_YEARS}, "start_date", time_zone="UTC") == ["2022-12-31", "2023-01-01"]
    for frame in ({"vehicle_id": [2**60 + 1, None]}, [{"vehicle_id": 2**60 + 1}, {"vehicle_id": None}]):
        assert column(frame, "vehicle_id") == [str(2**60 + 1), None]


def test_what_pandas_keeps_in_parquet_is_read_as_its_frame(tmp_path):
    assert column(CASES / "sources/period.parquet", "origin", "triangles") == ["2022-01-01", "2022-01-01", "2022-04-01"]
    cells = {"12": [100, 110], "24": [150, None]}
    for index in (pd.RangeIndex(2022, 2024), pd.Index(["2022", "2023"], name="accident year")):
        pd.DataFrame(cells, index).to_parquet(tmp_path / "wide.parquet")
        assert column(tmp_path / "wide.parquet", "origin", "triangles") == ["2022", "2022", "2023"]
    pd.DataFrame({"zone": pd.interval_range(0, 1)}).to_parquet(tmp_path / "bands.parquet")
    assert column(tmp_path / "bands.parquet", "zone") == ["(0, 1]"]


def test_polars_and_duckdb_keep_long_ids_and_objects():
    frames = [
        pl.DataFrame({"contract_id": pl.Series([LONG, LONG + 1], dtype=kind)})
        for kind in (pl.Int128, pl.UInt128, pl.Object)
    ]
    frames += [
        duckdb.sql(f"select unnest(['{LONG}', '{LONG + 1}'])::{kind} as contract_id")
        for kind in ("hugeint", "uhugeint", "bignum")
    ]
    for frame in frames:
        assert column(frame, "contract_id") == [str(LONG), str(LONG + 1)]
    typed = {
        "zone": pl.Series(["a"], dtype=pl.Enum(["a"])),
        "use": pl.Series(["b"], dtype=pl.Categorical),
        "premium": pl.Series([AMOUNT]),
        "start_date": pl.Series([DAY], dtype=pl.Object),
        "end_date": pl.Series([None]),
    }
    assert read(pl.DataFrame(typed).lazy()) == [
        {"zone": "a", "use": "b", "premium": "1234.25", "start_date": "2023-03-04"}
    ]


@pytest.mark.parametrize(
    "frame",
    [
        lambda: pd.DataFrame({"exposure": pd.to_timedelta([30], "D")}),
        lambda: pd.DataFrame({"exposure": [object()]}),
        lambda: pd.DataFrame({"exposure": [[1], 2]}),
        lambda: pd.DataFrame({"exposure": pd.Series(["\ud800"], dtype=object)}),
        lambda: pl.DataFrame({"exposure": [timedelta(30)]}),
        lambda: pl.DataFrame({"exposure": pl.Series([object()], dtype=pl.Object)}),
        lambda: pl.DataFrame({"exposure": [[1]]}),
        lambda: duckdb.sql("select interval 30 days as exposure"),
        lambda: duckdb.sql("select [1] as exposure"),
    ],
)
def test_a_column_without_values_is_refused_by_name(frame):
    with pytest.raises(BadInput, match="the policies frame, exposure: holds"):
        read(frame())
