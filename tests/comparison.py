"""Do two warehouses hold the same tables? Keys and text must be equal, and numbers close."""

import numpy as np
import pandas as pd


def assert_same_table(name, left, right, tolerance):
    assert list(left.columns) == list(right.columns), name
    assert len(left) == len(right), name
    numbers = [column for column in left.columns if left[column].dtype == float]
    others = [column for column in left.columns if column not in numbers]

    def ordered(frame):
        keys = pd.concat([frame[others].astype(str), frame[numbers].astype("float32")], axis=1)
        return frame.loc[keys.sort_values(others + numbers).index].reset_index(drop=True)

    left, right = ordered(left), ordered(right)
    pd.testing.assert_frame_equal(left[others], right[others], obj=name)
    for column in numbers:
        # A difference of two large sums is as exact as they are.
        size = max(1, np.nan_to_num(left[column].abs().max()) * 1e-6)
        np.testing.assert_allclose(
            left[column], right[column], rtol=tolerance, atol=tolerance * size, err_msg=f"{name}.{column}"
        )


def assert_same_tables(first, second, names, tolerance=1e-6):
    """Reports every table that differs, not only the first."""
    differences = []
    for name in names:
        try:
            assert_same_table(name, first.frame(f"from {name}"), second.frame(f"from {name}"), tolerance)
        except AssertionError as error:
            differences.append(str(error)[:600])
    assert not differences, "\n".join(differences)
