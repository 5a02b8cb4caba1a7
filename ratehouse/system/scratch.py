"""A folder beside a target, in which its replacement is made whole before it takes the target's name."""

import os
import re
import shutil
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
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
        folder = Path(tempfile.mkdtemp(prefix=PREFIX, dir=target.parent)).absolute()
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
        move_into_place(folder / f"new{target.suffix}", target)


def move_into_place(path: Path, target: Path) -> None:
    with path.open("rb+") as file:
        os.fsync(file.fileno())
    if target.exists():
        shutil.copymode(target, path)
    os.replace(path, target)


def _sweep(parent: Path) -> None:
    for folder in parent.glob(f"{PREFIX}*"):
        with suppress(Timeout, OSError):
            is_ours = re.fullmatch(r"\w{8}", folder.name.removeprefix(PREFIX)) and not folder.is_symlink()
            if is_ours and ((folder / "locked").exists() or time.time() - folder.stat().st_mtime > 5):
                with FileLock(folder / "lock", timeout=0):
                    shutil.rmtree(folder, ignore_errors=True)
