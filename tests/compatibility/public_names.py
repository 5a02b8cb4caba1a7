"""Every name that a user's program may rely on.

`python -m tests.compatibility.public_names FILE.duckdb` adds the new names of the interface. The list also has the SQL
functions and the kernels that were released. They must go on working, and no more join them.
"""

import argparse
import inspect
import pkgutil
import sys
from pathlib import Path

import duckdb
import httpx
import yaml

import ratehouse
from ratehouse import cli
from ratehouse.books import project
from ratehouse.presentations.exports import sql
from ratehouse.presentations.exports.sql.dialects import DIALECTS, OTHER_NAMES
from ratehouse.warehouse.tariff_files import layout, text
from ratehouse.warehouse.tariff_files.pricer import Pricer
from ratehouse.web.service.app import application
from ratehouse.web.service.description import OPTIONS
from ratehouse.web.service.tariffs import Tariffs
from ratehouse_udfs.functions import FUNCTIONS
from ratehouse_udfs.notes.catalogue import SENTENCES, refusals
from tests.books import Warehouse

RELEASED = Path(__file__).with_suffix(".txt")
RELEASED_TARIFF = RELEASED.with_name("tariff_format_1.json")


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
    return names | production_names() | {f"note {code}" for code in SENTENCES if code not in refusals.NOTES}


def production_names():
    """Of the tariff file, the exported SQL and the service."""
    pricer = Pricer(document := text.read(RELEASED_TARIFF))
    names = {f"file {name}" for name in layout.schema()["properties"]}
    names |= {f"file {name}.{column}" for name, table in layout.TABLES.items() for column in table.columns}
    names |= {f"dialect {name}" for name in [*DIALECTS, *OTHER_NAMES]}
    with duckdb.connect() as connection:
        connection.execute(sql.script(document, DIALECTS["duckdb"], None))
        for view in ("prospect_prices", "failed_test_quotes"):
            names |= {f"view {view}.{column}" for column in connection.table(view).columns}
    names |= {f"service {route.path}" for route in application(Tariffs([RELEASED_TARIFF]), None).routes}
    names |= {f"service /quote?{name}={value}" for name, values in OPTIONS.items() for value in values}
    names |= {f"service row.{name}" for name in pricer.columns.fields}
    with ratehouse.open(RELEASED_TARIFF).serve() as running, httpx.Client(base_url=running.url, trust_env=False) as own:
        answers = {
            "quote": own.post("/quote?explain=true", json=document["test_quotes"][0]["rows"], timeout=60).json()[0],
            "refusal": own.post("/quote", json=[1]).json(),
            "health": own.get("/health").json(),
        }
    return names | {f"service {kind}.{name}" for kind, answer in answers.items() for name in answer}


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
