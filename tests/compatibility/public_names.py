"""Every name that a user's program may rely on.

`python -m tests.compatibility.public_names FILE.duckdb` adds the new names of the interface. The list also has the SQL
functions and the kernels that were released. They must go on working, and no more join them.
"""

import argparse
import inspect
import pkgutil
import sys
from pathlib import Path

import yaml

import ratehouse
from ratehouse import cli
from ratehouse.books import project
from ratehouse_udfs.functions import FUNCTIONS
from ratehouse_udfs.notes.catalogue import SENTENCES, refusals
from tests.books import Warehouse

RELEASED = Path(__file__).with_suffix(".txt")


def interface_names(demo):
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
    for call in (
        "quote('[]')",
        "explain_quote('[]')",
        "unknown_levels('[]')",
        "premium_impact('premium_changes', 0.1)",
    ):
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
    return names | {f"note {code}" for code in SENTENCES if code not in refusals.NOTES}


def lost_names(demo):
    current = interface_names(demo)
    current |= {f"udf {function.name}.{column}" for function in FUNCTIONS for column in function.columns}
    return [name for name in RELEASED.read_text().splitlines() if name not in current and not is_kernel(name)]


def is_kernel(name):
    try:
        return name.startswith("python ratehouse_udfs.") and callable(pkgutil.resolve_name(name.split()[1]))
    except (ImportError, AttributeError):
        return False


if __name__ == "__main__":
    known = set(RELEASED.read_text().splitlines())
    RELEASED.write_text("\n".join(sorted(known | interface_names(Warehouse(sys.argv[1])))) + "\n")
