"""Replacing a warehouse that another program has open for writing.

That program goes on writing its log under the warehouse's name, and DuckDB would replay the log on the new file.
DuckDB looks for a log beside the file that a link leads to. So until the program lets go, the name is a link to a
file in a folder of its own. Windows refuses to replace such a file at all.
"""

import os
import shutil
import sys
import tempfile
from pathlib import Path

from ratehouse import warehouse
from ratehouse.errors import BadInput
from ratehouse.system.scratch import keeping_if_held, move_into_place

HELD = "held.duckdb"
NOTICE = (
    "Another program has the old file open for writing, and what it writes there is lost. Until it closes the file "
    "and you build again, {name} is a link into {folder}. Close it before you open {name} with a DuckDB older than 1.5."
)


def write_ahead_log(path: Path) -> Path:
    return path.with_name(path.name + ".wal")


def versions_folder(target: Path) -> Path:
    return target.with_name(f".{target.name}.versions")


def final_path(given: Path) -> Path:
    """Follows the user's links, and not this module's."""
    path = given.resolve()
    is_ours = path.parent.parent.name == versions_folder(path).name
    return path.parents[2] / path.name if is_ours else path


def replace(built: Path, target: Path) -> str:
    """Returns a notice for the user, or nothing."""
    folder = versions_folder(target)
    with keeping_if_held(built, target):
        if not _is_held(folder / HELD):
            if sys.platform == "win32" or target.is_symlink() or not _is_held(target):
                write_ahead_log(target).unlink(missing_ok=True)
                move_into_place(built, target)
                shutil.rmtree(folder, ignore_errors=True)
                return ""
            # A second name keeps the old file within reach, to tell later whether it is still held.
            folder.mkdir(exist_ok=True)
            os.link(target, built.with_name(f"old.{HELD}"))
            os.replace(built.with_name(f"old.{HELD}"), folder / HELD)
        version = Path(tempfile.mkdtemp(dir=folder))
        shutil.copymode(folder, version)
        shutil.copymode(target if target.exists() else built, built)
        move_into_place(built, version / target.name)
        earlier = target.resolve().parent if target.is_symlink() else None
        built.symlink_to(Path(folder.name, version.name, target.name))
        write_ahead_log(target).unlink(missing_ok=True)
        os.replace(built, target)
    if earlier and earlier.parent == folder:
        shutil.rmtree(earlier, ignore_errors=True)
    return NOTICE.format(name=target.name, folder=folder.name)


def _is_held(path: Path) -> bool:
    try:
        with warehouse.open_warehouse(path):
            return False
    except BadInput as error:
        return isinstance(error, warehouse.Locked)
