import pytest

pytest.register_assert_rewrite("tests.books", "tests.comparison")
