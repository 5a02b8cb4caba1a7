"""A folder beside a target, in which its replacement is made whole before it takes the target's name."""

import os
import re
import secrets
import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from filelock import FileLock, Timeout

from ratehouse.errors import BadInput

PREFIX = ".ratehouse-work-"


@contextmanager
def scratch_beside(target: Path) -> Iterator[Path]:
    """Each run locks its own folder, so one that is not locked was left by a run that was killed."""
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        _sweep(target.parent)
        folder = (target.parent / f"{PREFIX}{secrets.token_hex(4)}").absolute()
        # On Windows a private folder has an access list of its own, which a file keeps when it moves out.
        folder.mkdir(mode=0o777 if sys.platform == "win32" else 0o700)
    except (PermissionError, FileExistsError, NotADirectoryError) as error:
        raise BadInput(f"{target}: cannot be written there ({error.strerror}).") from error
    try:
        with FileLock(folder / "lock"):
            (folder / "locked").touch()
            yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


@contextmanager
def replacing(target: Path) -> Iterator[Path]:
    """A path to write to. It becomes `target` if all goes well."""
    if target.is_dir():
        raise BadInput(f"{target}: is a folder. Name a file.")
    with scratch_beside(target) as folder:
        yield folder / f"new{target.suffix}"
        with keeping_if_held(folder / f"new{target.suffix}", target):
            move_into_place(folder / f"new{target.suffix}", target)


@contextmanager
def keeping_if_held(finished: Path, target: Path) -> Iterator[None]:
    """Windows replaces no file that another program has open. The finished work then takes a name beside it."""
    try:
        yield
    except (PermissionError, NotImplementedError) as error:
        names = (target.with_name(f"{target.stem}.new{number or ''}{target.suffix}") for number in count())
        kept = finished.rename(next(name for name in names if not name.exists()))
        raise BadInput(
            f"{target}: cannot be replaced, since another program has it open or it is read-only. The finished "
            f"result is in {kept}. Close the old one, and give the new one its name."
        ) from error


def move_into_place(path: Path, target: Path) -> None:
    with path.open("rb+") as file:
        os.fsync(file.fileno())
    if target.exists():
        shutil.copymode(target, path)
    # A virus scanner or an indexer may hold either file for a moment.
    for pause in (0.1, 0.4, 1.5) if sys.platform == "win32" else ():
        with suppress(PermissionError):
            return os.replace(path, target)
        time.sleep(pause)
    os.replace(path, target)


def _sweep(parent: Path) -> None:
    for folder in parent.glob(f"{PREFIX}*"):
        with suppress(Timeout, OSError):
            is_ours = re.fullmatch(r"\w{8}", folder.name.removeprefix(PREFIX)) and not folder.is_symlink()
            if is_ours and ((folder / "locked").exists() or time.time() - folder.stat().st_mtime > 5):
                with FileLock(folder / "lock", timeout=0):
                    shutil.rmtree(folder, ignore_errors=True)
