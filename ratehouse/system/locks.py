"""Reading a file that this process has open elsewhere.

On POSIX a process loses all its locks on a file when it closes any handle on it. A notebook that holds a warehouse
would then let a second writer in.
"""

import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

if sys.platform != "win32":
    import fcntl


def _own_handles(path: Path) -> list[int]:
    handles, wanted = [], path.stat()
    for name in os.listdir("/dev/fd") if sys.platform != "win32" and os.path.isdir("/dev/fd") else []:
        with suppress(OSError):
            handles += [int(name)] * os.path.samestat(os.fstat(int(name)), wanted)
    return handles


def own_writer(path: Path) -> int | None:
    """The handle through which this process reads and writes the file, if it has one."""
    return next((each for each in _own_handles(path) if fcntl.fcntl(each, fcntl.F_GETFL) & os.O_RDWR), None)


@contextmanager
def keeping_read_locks(path: Path) -> Iterator[None]:
    """Takes them again once the file has been opened and closed."""
    try:
        yield
    finally:
        with suppress(OSError):
            for handle in _own_handles(path)[:1]:
                fcntl.lockf(handle, fcntl.LOCK_SH | fcntl.LOCK_NB)


def copy_file(path: Path, target: Path) -> None:
    """Through this process's own handle, if it has one."""
    if (handle := own_writer(path)) is None:
        shutil.copyfile(path, target)
        return
    with target.open("wb") as copy:
        while block := os.pread(handle, 8_000_000, copy.tell()):
            copy.write(block)
