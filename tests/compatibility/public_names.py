"""Every name that a user's program may rely on.

`python -m tests.compatibility.public_names FILE.duckdb` adds new ones.
"""

import argparse
import importlib
import inspect
import pkgutil
import sys
from pathlib import Path

import yaml

import ratehouse
import ratehouse_udfs
from ratehouse import cli
from ratehouse.books import project
from ratehouse_udfs.functions import FUNCTIONS
from tests.books import Warehouse

RELEASED = Path(__file__).with_suffix(".txt")
SMOOTH_MODULES = ("observations", "steps", "tariff", "terms", "validation")


def public_names(demo):
    (commands,) = (action.choices for action in cli.parser()._actions if isinstance(action, argparse._SubParsersAction))
    names = {
        f"command {name} {flag}"
        for name, parser in commands.items()
        for action in parser._actions
        for flag in action.option_strings
    }
    schema = project.schema()
    names |= {
        f"setting {name} {choice}".strip()
        for name, spec in schema["settings"].items()
        for choice in ["", *spec.get("choices", [])]
    }
    names |= {f"input {name}.{column}" for name, columns in schema["inputs"].items() for column in columns}
    names |= {
        f"assumption {name}.{column}" for name, spec in schema["assumptions"].items() for column in spec["columns"]
    }
    names |= set(
        demo.column(
            "select concat_ws(' ', 'column', table_name || '.' || column_name, data_type) "
            "from duckdb_columns() where schema_name = 'main' and not internal"
        )
    )
    for call in ("quote('[]')", "unknown_levels('[]')", "premium_impact('premium_changes', 0.1)"):
        names |= {f"macro {call.split('(')[0]}.{column}" for column in demo.column(f"describe from {call}")}
    for path in (project.DIRECTORY / "models/monitoring").glob("*.yml"):
        (model,) = yaml.safe_load(path.read_text(encoding="utf-8"))["models"]
        names |= {f"monitoring {model['name']}.{each['name']} {each['data_type']}" for each in model["columns"]}
    names |= {f"part {name}" for name in schema["parts"]}
    callables = {name: getattr(ratehouse, name) for name in ratehouse.__all__}
    callables |= {f"Warehouse.{name}": each for name, each in vars(ratehouse.Warehouse).items() if name[0] != "_"}
    for name, each in callables.items():
        arguments = inspect.signature(each).parameters if inspect.isfunction(each) else []
        names |= {f"python ratehouse.{name} {argument}".strip() for argument in ["", *arguments] if argument != "self"}
    names |= {f"udf {function.name}.{column}" for function in FUNCTIONS for column in function.columns}
    for found in pkgutil.walk_packages(ratehouse_udfs.__path__, "ratehouse_udfs."):
        # Of the smooth model, the way in is public. The solver's parts may change.
        is_inner = found.name.split(".")[1] == "smooth" and found.name.split(".")[-1] not in SMOOTH_MODULES
        if found.name.split(".")[1] not in ("engines", "functions", "arrays") and not is_inner:
            members = inspect.getmembers(importlib.import_module(found.name), callable)
            names |= {
                f"python {found.name}.{name}"
                for name, member in members
                if getattr(member, "__module__", None) == found.name and name[0] != "_"
            }
    return names


if __name__ == "__main__":
    known = set(RELEASED.read_text().splitlines()) if RELEASED.exists() else set()
    RELEASED.write_text("\n".join(sorted(known | public_names(Warehouse(sys.argv[1])))) + "\n")
