import pytest
from filelock import FileLock

import ratehouse


@pytest.fixture(scope="session")
def exported():
    """A book's tariff file, written once."""

    def export(book):
        path = book.path.with_suffix(".json")
        with FileLock(book.path.with_suffix(".lock")):
            if not path.exists():
                ratehouse.open(book.path).export(path)
        return path

    return export
