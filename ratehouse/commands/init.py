"""`ratehouse init`: a project that `ratehouse build` rebuilds, and that is also a dbt project with Ratehouse as
a package.
"""

import csv
import io
import os
import shutil
from argparse import Namespace
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import yaml

from ratehouse.books import book, project, settings
from ratehouse.building.starts import started_from
from ratehouse.commands.saved_book import BOOK_FILE, from_arguments
from ratehouse.databases import servers
from ratehouse.errors import BadInput
from ratehouse.intake.layout import header_key
from ratehouse.system.shell import as_argument

PROFILES = """\
book:
  target: duckdb
  outputs:
    duckdb:
      type: duckdb
      path: dbt_book.duckdb
      config_options:
        storage_compatibility_version: v1.0.0
        experimental_metadata_reuse: false
      plugins:
        - module: ratehouse_udfs.engines.duckdb_plugin
"""
MODEL = """\
-- An example of your own model, on top of the tariff.
select coverage, sum(total_premium) as total_premium
from {{ ref('ratehouse', 'tariff_contracts') }}
group by coverage
"""
IGNORED = "target/\nlogs/\ndbt_packages/\n.user.yml\n*.duckdb\n*.duckdb.wal\n"


def run(arguments: Namespace) -> None:
    folder: Path = arguments.folder
    if any(getattr(arguments, name) for name in book.INPUTS):
        wanted = from_arguments(arguments)
        wanted = replace(
            wanted, inputs={name: _kept(name, str(source), folder) for name, source in wanted.inputs.items()}
        )
    else:
        given = settings.pairs(arguments.set, "--set") | {"factors": arguments.factors}
        wanted = book.Book(
            {name: f"{name}.csv" for name in ("policies", "claims")}, {}, arguments.assumptions, settings.checked(given)
        )
        wanted = started_from(wanted, arguments.start_from)
    given_assumptions: Path | None = arguments.assumptions
    if given_assumptions and not given_assumptions.is_dir():
        raise BadInput(f"{given_assumptions}: no such folder of assumptions.")

    copied = sorted(given_assumptions.glob("*.*")) if given_assumptions else []
    files = {
        BOOK_FILE: _book_file(wanted),
        "dbt_project.yml": _dbt_project(wanted),
        "packages.yml": yaml.safe_dump({"packages": [{"local": str(project.DIRECTORY)}]}),
        "profiles.yml": PROFILES,
        "models/premium_by_coverage.sql": MODEL,
    }
    if taken := [name for name in [*files, "assumptions"] if (folder / name).exists()]:
        raise BadInput(f"{folder}: already has {', '.join(taken)}. Name a new folder.")
    for name, spec in project.schema()["assumptions"].items():
        if name not in [header_key(path.name.split(".")[0]) for path in copied]:
            files[f"assumptions/{name}.csv"] = ",".join(spec["columns"]) + "\n"
    if isinstance(wanted.assumptions, dict):
        # Only --start-from makes them a mapping.
        files["assumptions/prior_rates.csv"] = _as_csv(wanted.assumptions["prior_rates"])
        copied = [path for path in copied if header_key(path.name.split(".")[0]) != "prior_rates"]
    if not (folder / ".gitignore").exists():
        files[".gitignore"] = IGNORED
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    for path in copied:
        _copy_assumption(path, folder / "assumptions" / path.name)
    print(
        f"Wrote a project in {folder.resolve()}. Its inputs and settings are in dbt_project.yml, "
        "and its assumptions in assumptions/."
    )
    for name, source in wanted.inputs.items():
        if str(source).startswith("${"):
            print(f"The URL of the {name} has a password, so it was not saved. Put it in variable {str(source)[2:-1]}.")
    print("Next: " + f"cd {as_argument(folder)}\n      " * (folder != Path(".")) + "ratehouse build")


def _as_csv(rates: Any) -> str:
    text, columns = io.StringIO(), project.schema()["assumptions"]["prior_rates"]["columns"]
    writer = csv.DictWriter(text, list(columns), lineterminator="\n")
    writer.writeheader()
    writer.writerows(rates.to_pylist())
    return text.getvalue()


def _copy_assumption(path: Path, copy: Path) -> None:
    """A plain CSV file gains its optional columns, which dbt warns of if they are missing."""
    shutil.copyfile(path, copy)
    if path.suffix == ".csv" and (spec := project.schema()["assumptions"].get(path.stem)):
        with suppress(UnicodeError, ValueError, csv.Error), path.open(encoding="utf-8-sig", newline="") as file:
            header, *rows = filter(None, csv.reader(file))
            if set(header) < set(spec["columns"]) and all(len(row) == len(header) for row in rows):
                added = [column for column in spec["columns"] if column not in header]
                with copy.open("w", encoding="utf-8", newline="") as padded:
                    csv.writer(padded, lineterminator="\n").writerows(
                        [header + added, *(row + [""] * len(added) for row in rows)]
                    )


def _kept(name: str, source: str, folder: Path) -> str:
    if servers.is_url(source):
        return source if servers.masked(source) == source else f"${{RATEHOUSE_{name.upper()}}}"
    if Path(source).is_absolute():
        return source
    # No relative path leads to another drive. A project may be shared between systems, and all of them take slashes.
    is_near = Path(source).absolute().drive == folder.absolute().drive
    return (os.path.relpath(source, folder) if is_near else os.path.abspath(source)).replace(os.sep, "/")


def _dumped(entries: Mapping[str, object]) -> str:
    return yaml.safe_dump(entries, sort_keys=False, allow_unicode=True)


def _book_file(wanted: book.Book) -> str:
    entries = {"vars_from": "dbt_project.yml", "assumptions": "assumptions", "output": "book.duckdb"}
    return (
        "# What `ratehouse build` needs besides the inputs and settings, which it shares with dbt.\n"
        "# Paths are relative to this file.\n" + _dumped(entries | {"rename": wanted.renames})
    )


def _dbt_project(wanted: book.Book) -> str:
    assumptions = project.schema()["assumptions"]
    entries = {
        "name": "book",
        "profile": "book",
        "flags": {"send_anonymous_usage_stats": False},
        "seed-paths": ["assumptions"],
        "seeds": {
            "ratehouse": {name: {"+enabled": False} for name in assumptions},
            "book": {"+schema": "assumptions"},
        },
    }
    lines = ["# `ratehouse build` and `dbt build` both take their inputs and settings from here.", "vars:"]
    lines.append("  # For dbt, an input is a model of yours, or a clean CSV or Parquet file.")
    # A mapping, because dbt would render a plain string as Jinja.
    lines += [f"  {name}: {project.as_yaml({'path': source})}" for name, source in wanted.inputs.items()]
    lines += ["  # The seeds in the folder assumptions.", f"  assumptions: [{', '.join(assumptions)}]"]
    for name, spec in project.schema()["settings"].items():
        value = wanted.settings.get(name, spec.get("default"))
        shown = "" if value is None else " " + project.as_yaml(value)
        lines += [f"  # {spec['about']}", f"  {'' if name in wanted.settings else '# '}{name}:{shown}"]
    return "\n".join([*lines, "", _dumped(entries)])
