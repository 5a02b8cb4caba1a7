"""`ratehouse init`: a project that `ratehouse build` rebuilds, and that is also a dbt project with Ratehouse as
a package.
"""

import json
import os
import shlex
import shutil
from argparse import Namespace
from dataclasses import replace
from pathlib import Path
from typing import Any

import yaml

from ratehouse import book, databases, project, settings
from ratehouse.errors import BadInput
from ratehouse.intake.layout import header_key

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
        wanted = book.from_arguments(arguments)
        wanted = replace(wanted, inputs={name: _kept(name, source, folder) for name, source in wanted.inputs.items()})
    else:
        given = settings.pairs(arguments.set, "--set") | {"factors": arguments.factors}
        wanted = book.Book(
            {name: f"{name}.csv" for name in ("policies", "claims")}, {}, arguments.assumptions, settings.checked(given)
        )
    if wanted.assumptions and not wanted.assumptions.is_dir():
        raise BadInput(f"{wanted.assumptions}: no such folder of assumptions.")

    copied = sorted(wanted.assumptions.glob("*.*")) if wanted.assumptions else []
    files = {
        book.BOOK_FILE: _book_file(wanted),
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
    if not (folder / ".gitignore").exists():
        files[".gitignore"] = IGNORED
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    for path in copied:
        shutil.copyfile(path, folder / "assumptions" / path.name)
    print(
        f"Wrote a project in {folder.resolve()}. Its inputs and settings are in {book.BOOK_FILE}, "
        "and its assumptions in assumptions/."
    )
    for name, source in wanted.inputs.items():
        if source.startswith("${"):
            print(f"The URL of the {name} has a password, so it was not saved. Put it in the variable {source[2:-1]}.")
    print(f"Next: {f'cd {shlex.quote(str(folder))} && ' * (folder != Path('.'))}ratehouse build")


def _kept(name: str, source: str, folder: Path) -> str:
    if databases.is_url(source):
        return source if databases.masked(source) == source else f"${{RATEHOUSE_{name.upper()}}}"
    return source if Path(source).is_absolute() else os.path.relpath(source, folder)


def _dumped(entries: dict[str, Any]) -> str:
    return yaml.safe_dump(entries, sort_keys=False, allow_unicode=True)


def _book_file(wanted: book.Book) -> str:
    entries = wanted.inputs | {"assumptions": "assumptions", "output": "book.duckdb", "rename": wanted.renames}
    text = "# `ratehouse build` reads this file. Paths are relative to it.\n" + _dumped(entries) + "settings:\n"
    for name, spec in project.schema()["settings"].items():
        value = wanted.settings.get(name, spec.get("default"))
        shown = "" if value is None else " " + json.dumps(value, ensure_ascii=False)
        text += f"  # {spec['about']}\n  {'' if name in wanted.settings else '# '}{name}:{shown}\n"
    return text


def _dbt_project(wanted: book.Book) -> str:
    specs = project.schema()["settings"]
    entries = {
        "name": "book",
        "profile": "book",
        "flags": {"send_anonymous_usage_stats": False},
        "seed-paths": ["assumptions"],
        # A mapping, because dbt would render a plain string as Jinja.
        "vars": {name: {"path": source} for name, source in wanted.inputs.items()}
        | {name: value for name, value in wanted.settings.items() if not specs[name].get("reading")},
        "seeds": {
            "ratehouse": {name: {"+enabled": False} for name in project.schema()["assumptions"]},
            "book": {"+schema": "assumptions"}
            | {
                name: {"+column_types": dict.fromkeys(spec["columns"], "string")}
                for name, spec in project.schema()["assumptions"].items()
            },
        },
    }
    return (
        "# For `dbt deps && dbt build`, which take their inputs and settings from here and not from ratehouse.yml.\n"
        "# Point each input at a model of yours, or at a clean CSV or Parquet file.\n" + _dumped(entries)
    )
