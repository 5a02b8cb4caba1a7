"""The files that a path, a pattern or a folder stands for."""

import glob
import re
from pathlib import Path
from urllib.parse import unquote

from ratehouse.books import project
from ratehouse.errors import BadInput, suggestion
from ratehouse.intake.layout import Layout

NULL_PARTITION = "__HIVE_DEFAULT_PARTITION__"


def files_of(source: str) -> list[tuple[Path, str | None]]:
    """Each with the sheet or the object that `#` names. A path that exists is taken as it is, whatever its name."""
    whole, _, part = source.rpartition("#")
    for pattern, name in [(source, None)] + [(whole, part)] * bool(whole):
        path = Path(pattern).expanduser()
        if _exists(path):
            return [(_named(file), name) for file in (_dataset(path) if path.is_dir() else [path])]
        # Office keeps a lock file beside each workbook that is open.
        matches = [each for each in map(Path, sorted(_matches(path))) if not each.name.startswith("~$")]
        files = [file for match in matches for file in (_dataset(match) if match.is_dir() else [match])]
        for folder in sorted({file.parent for file in files if file.suffix == ".parquet"}):
            _require_unversioned(folder)
        if files:
            return [(_named(file), name) for file in dict.fromkeys(files)]
    neighbours = [each.name for each in Path(source).parent.glob("*")] if _exists(Path(source).parent) else []
    raise BadInput(f"{source}: no such file.{suggestion(Path(source).name, neighbours)}")


def partitions(path: Path, layout: Layout) -> dict[str, str | None]:
    """The columns that folders such as `year=2021` stand for."""
    pairs = [unquote(part).split("=", 1) for part in path.parent.parts if re.match(r"[^=]+=", part)]
    return {layout.name_of(name): None if value in ("", NULL_PARTITION) else value for name, value in pairs}


def _exists(path: Path) -> bool:
    try:
        return path.exists()
    except (OSError, ValueError):
        return False


def _matches(pattern: Path) -> list[str]:
    return [] if "\0" in str(pattern) else glob.glob(str(pattern), recursive=True)


def _named(path: Path) -> Path:
    if re.search("[\ud800-\udfff]", str(path)):
        raise BadInput(f"{ascii(str(path))[1:-1]}: has a name that is not UTF-8. Rename it.")
    return path


def _dataset(folder: Path) -> list[Path]:
    """The files of a table that Spark or Arrow wrote. Their own bookkeeping starts with a dot or an underscore."""
    if (folder / "_delta_log").is_dir():
        return [folder]
    files = [path for path in sorted(folder.rglob("*")) if path.is_file()]
    data = [path for path in files if not any(part.startswith((".", "_")) for part in path.relative_to(folder).parts)]
    for each in [folder] * (not data) + sorted({path.parent for path in data}):
        _require_unversioned(each)
    if not data or any(path.suffix != ".parquet" for path in data):
        raise BadInput(f'{folder}: is a folder. Name a file, or a pattern such as "{folder / "*.csv"}".')
    return data


def _require_unversioned(folder: Path) -> None:
    for table in [folder.resolve(), *folder.resolve().parents]:
        for kind, mark in project.schema()["versioned_tables"].items():
            if glob.glob(f"{glob.escape(str(table))}/{mark}"):
                remedy = (
                    "Name the table's own folder"
                    if kind == "Delta"
                    else "Export it as Parquet, or name it in Spark's catalogue"
                )
                raise BadInput(
                    f"{table}: is {'an' if kind == 'Iceberg' else 'a'} {kind} table, "
                    f"whose files also hold deleted and replaced rows. {remedy}."
                )
