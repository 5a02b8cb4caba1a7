"""The one shortcut past dbt's public interface: the parsed project is kept between builds, as a pickle.

dbt's own cache is void whenever a var changes, and parsing is a third of a small build. If the kept copy cannot be
read or written, or RATEHOUSE_PARSE is `always`, dbt parses as usual.
"""

import hashlib
import os
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from ratehouse.books import project

Manifest = TypeVar("Manifest")
KEPT_COPIES = 8


def parsed(shape: list[str], parse: Callable[[], Manifest]) -> Manifest:
    """`shape` is all that parsing depends on, besides the project's files."""
    if os.environ.get("RATEHOUSE_PARSE") == "always":
        return parse()
    key = hashlib.sha256(repr([project.content_hash(), sys.version, *shape]).encode()).hexdigest()[:20]
    kept = project.cache_directory() / f"manifest-{key}.pickle"
    # A pickle can fail in any way at all.
    with suppress(Exception):
        if (manifest := pickle.loads(kept.read_bytes())).nodes:
            return manifest
    manifest = parse()
    with suppress(Exception):
        for old in sorted(kept.parent.glob("manifest-*"), key=os.path.getmtime)[:-KEPT_COPIES]:
            old.unlink()
        (unfinished := kept.with_suffix(f".{os.getpid()}")).write_bytes(pickle.dumps(manifest))
        unfinished.replace(kept)
    return manifest
