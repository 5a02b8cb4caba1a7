"""Writes the manual's reference pages from the project's own descriptions. `make manual` runs it."""

import inspect
import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import yaml

import ratehouse
from ratehouse.books import project
from ratehouse.books.project import Spec
from ratehouse.books.settings import by_topic
from ratehouse.warehouse.tariff_files import layout

DOCS = Path(__file__).parent
NOTICE = "<!-- Written by `make manual`. Edit dbt_project.yml, the YAML files or the docstrings instead. -->"
STAGES = ["experience", "reserving", "rating", "credibility", "bonus_malus", "tariff", "rate_level", "monitoring"]
INPUT_ROWS = {
    "policies": "A row per vehicle or group of vehicles, situation and coverage. Any other column can be a factor.",
    "claims": "A row per claim and coverage.",
    "movements": "A row per payment or change of reserve.",
    "triangles": "A row per cell, or [wide](../files.md#wide-triangles).",
}


def table(headers: list[str], rows: Sequence[Sequence[object]]) -> str:
    return "\n".join("| " + " | ".join(map(str, row)) + " |" for row in [headers, ["---"] * len(headers), *rows])


def described(path: Path, kind: str) -> list[dict[str, Any]]:
    return yaml.safe_load(path.read_text(encoding="utf-8")).get(kind, [])


def values(spec: Spec) -> str:
    return ", ".join(f"`{choice}`" for choice in spec["choices"]) if "choices" in spec else spec["type"]


def inputs() -> list[str]:
    parts = [
        "# Inputs",
        "[Files and databases](../files.md) says how they are read. Each stage builds from the inputs at hand.",
    ]
    for name, columns in project.schema()["inputs"].items():
        rows = [
            [f"`{column}`", spec["type"], "Required. " * spec.get("required", False) + spec["about"]]
            for column, spec in columns.items()
        ]
        parts += [f"## {name}", INPUT_ROWS[name], table(["Column", "Type", "Meaning"], rows)]
    return parts


def settings() -> list[str]:
    parts = [
        "# Settings",
        "Give them as `--set name=value`, in `ratehouse.yml`, or as dbt vars. A list is written `a,b`.",
    ]
    for title, specs in by_topic().items():
        rows = [
            [
                f"`{name}`",
                values(spec),
                spec.get("default", ""),
                spec["about"] + " Command line only." * spec.get("reading", False),
            ]
            for name, spec in specs.items()
        ]
        parts += [f"## {title}", table(["Setting", "Values", "Default", "Meaning"], rows)]
    return parts


def member(name: str, each: Any) -> list[str]:
    """A function's signature and docstring, or a class's docstring and then its methods."""
    parts = [f"{'##' + '#' * name.count('.')} {name}"]
    if inspect.isfunction(each):
        signature = inspect.signature(each)
        plain = [given.replace(annotation=given.empty) for given in signature.parameters.values()]
        arguments = inspect.Signature([given for given in plain if given.name != "self"])
        parts.append(f"```python\n{name}{arguments} -> {signature.return_annotation}\n```")
    parts.append(inspect.cleandoc(each.__doc__))
    for own, method in vars(each).items() if inspect.isclass(each) else []:
        parts += member(f"{name}.{own}", method) if inspect.isfunction(method) and own[0] != "_" else []
    return parts


def python() -> list[str]:
    names = sorted(ratehouse.__all__, key=lambda name: (not name.islower(), name != "Warehouse", name))
    return [
        "# Python interface",
        "These are all the names of `import ratehouse`. [From Python](../python.md) shows them in use.",
        *(part for name in names for part in member(name, getattr(ratehouse, name))),
    ]


def assumptions() -> list[str]:
    parts = [
        "# Assumptions",
        "`--assumptions DIR` takes a file for each, named after it. One that is not given is neutral. "
        "With plain dbt they are seeds.",
    ]
    for seed in described(project.DIRECTORY / "seeds/seeds.yml", "seeds"):
        specs = project.schema()["assumptions"][seed["name"]]["columns"]
        rows = [
            [
                f"`{each['name']}`",
                values(specs[each["name"]]) + ", optional" * specs[each["name"]].get("optional", False),
                each["description"],
            ]
            for each in seed["columns"]
        ]
        parts += [f"## {seed['name']}", seed["description"], table(["Column", "Values", "Meaning"], rows)]
    return parts


def tables(stage: str) -> list[str]:
    parts = [f"# Tables: {stage.replace('_', '-')}", "Key columns are in bold. An undefined value is NULL."]
    folders = [stage] + ["price_checks", "summary"] * (stage == "tariff")
    paths = (path for each in folders for path in (project.DIRECTORY / "models" / each).rglob("*.yml"))
    for path in sorted((path for path in paths if path.parent.name != "steps"), key=lambda path: path.name):
        for model in described(path, "models"):
            key = [
                column for test in model.get("data_tests", []) for column in test["unique_key"]["arguments"]["columns"]
            ]
            rows = [
                [f"**`{each['name']}`**" if each["name"] in key else f"`{each['name']}`", each["description"]]
                for each in model["columns"]
            ]
            parts += [f"## {model['name']}", model["description"], table(["Column", "Meaning"], rows)]
    return parts


def pages() -> dict[Path, str]:
    contents = {"inputs": inputs(), "settings": settings(), "assumptions": assumptions(), "python": python()}
    contents |= {f"tables-{stage.replace('_', '-')}": tables(stage) for stage in STAGES}
    texts = {f"{name}.md": "\n\n".join([NOTICE, *parts]) for name, parts in contents.items()}
    texts["tariff.schema.json"] = json.dumps(layout.schema(), indent=1)
    return {DOCS / "reference" / name: text + "\n" for name, text in texts.items()}


if __name__ == "__main__":
    for page, text in pages().items():
        page.parent.mkdir(exist_ok=True)
        page.write_text(text, encoding="utf-8")
