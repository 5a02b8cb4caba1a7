"""The command that makes the retail books gives those on which the manual's figures were measured."""

import pandas as pd
import pytest

from benchmarks.retail_books import r_sample, write_books
from tests.books import shared


def test_the_draw_is_that_of_r_before_3_6():
    """R 3.5 prints 3 4 5 7 2 8 9 6 10 1 for `set.seed(1); sample(10)`."""
    assert (r_sample(10, 10, 1) + 1).tolist() == [3, 4, 5, 7, 2, 8, 9, 6, 10, 1]


@pytest.mark.slow
@pytest.mark.release
def test_the_three_books_come_out_row_for_row(tmp_path):
    write_books(shared("data/raw"), tmp_path)
    files = [path.relative_to(shared("")) for path in shared("data/retail").rglob("*.*")]
    assert len(files) == 10
    for name in files:
        read = pd.read_parquet if name.suffix == ".parquet" else pd.read_csv
        pd.testing.assert_frame_equal(read(tmp_path / name), read(shared(name)), check_exact=True)
