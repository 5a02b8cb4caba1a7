"""The commands and their flags."""

import argparse
import importlib
import os
import sys
from importlib.metadata import version
from pathlib import Path
from typing import NoReturn

from ratehouse.databases.servers import masked
from ratehouse.errors import BadInput, BuildFailure, is_machine_fault
from ratehouse.presentations.display import printable
from ratehouse.system import process

SOURCE_HELP = 'a file or a folder, "book.xlsx#sheet", a pattern such as "2024-*.csv", "URL#table" or "URL#select ..."'


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        super().error(masked(message))


def parser() -> argparse.ArgumentParser:
    root = _Parser(
        prog="ratehouse", description="From a motor or fleet insurer's records to reserves and tariff tables."
    )
    root.add_argument("--version", action="version", version=f"ratehouse {version('ratehouse')}")
    commands = root.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, about: str, *warehouses: str) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=about, description=about[0].upper() + about[1:] + ".")
        for each in warehouses:
            shown = f"{'FILE' if each == 'warehouse' else each.upper()}.duckdb"
            takes_file = name in ("quote", "compare", "monitor", "export")
            added.add_argument(each, type=Path, metavar=shown, help="or a tariff.json" if takes_file else None)
        return added

    demo = command("demo", "build the simulated demo book")
    _assumption_flags(demo)
    _build_flags(demo)

    build = command("build", "build a warehouse from your own files or database")
    _book_flags(build)
    _build_flags(build)

    check = command("check", "say how the inputs are understood, and list what a build would reject")
    _book_flags(check)
    check.add_argument("--show", action="store_true", help="print the rows as understood, as CSV")
    check.add_argument("--all", action="store_true", help="list every rejected row, not only 100 for each reason")

    init = command("init", "write a project, with its settings and editable assumptions")
    init.add_argument("folder", type=Path, nargs="?", default=Path("."))
    _book_flags(init)

    simulate = command("simulate", "write a simulated book and its true parameters")
    simulate.add_argument("--contracts", type=int, default=3000, metavar="N", help="default: 3000, as the demo")
    simulate.add_argument("--seed", type=int, default=1, metavar="S")
    simulate.add_argument(
        "--book",
        choices=["fleet", "private", "ordinary"],
        default="fleet",
        help="private is a private motor book, with curves, a map and a pair; ordinary takes --circumstances",
    )
    simulate.add_argument(
        "--circumstances", metavar="A,B", help="of an ordinary book, such as nil_claims,large_losses,seasons"
    )
    simulate.add_argument("--places", type=int, metavar="N", help="postcodes of a private book (default: 400)")
    simulate.add_argument("--factors", type=int, metavar="N", help="of a private book; those past 7 have no effect")
    simulate.add_argument("--no-pair", action="store_true", help="leave the pair out of a private book")
    simulate.add_argument("-o", "--output", type=Path, required=True, metavar="DIR")

    sql = command("sql", "run a query on a warehouse, or list its tables", "warehouse")
    sql.add_argument("query", nargs="?", help="- reads it from standard input")
    sql.add_argument("--format", choices=["table", "csv", "json"], default="table")

    _quote_flags(command("quote", "price a fleet or a file of prospects, step by step", "warehouse"))

    compare = command("compare", "show what a new tariff changes, against an older one", "old", "new")
    compare.add_argument(
        "--cap", type=float, default=0.15, help="largest rise at renewal whose cost is shown (default: 0.15)"
    )
    compare.add_argument("--format", choices=["text", "json"], default="text")

    monitor = command("monitor", "hold a finished tariff against later policies and claims", "warehouse")
    _record_flags(monitor, ("claims", "movements"))
    _assumption_flags(monitor)
    monitor.add_argument("--against", type=Path, metavar="FILE.duckdb", help="a second tariff, for the double lift")
    _output_flags(monitor, "ratehouse_monitoring")

    report = command("report", "write one HTML file for a pricing committee", "warehouse")
    report.add_argument("-o", "--output", type=Path, default=Path("report.html"), metavar="FILE.html")

    export = command(
        "export", "write the tariff as JSON, SQL or a workbook, or the tables to a folder or a database", "warehouse"
    )
    export.add_argument(
        "-o",
        "--output",
        required=True,
        metavar="TARGET",
        help="FILE.json, FILE.sql, FILE.xlsx, a folder, or a SQLAlchemy URL",
    )
    export.add_argument("--format", choices=["parquet", "csv", "dbt"], default="parquet", help="of a folder")
    export.add_argument(
        "--dialect",
        metavar="NAME",
        help="of SQL: duckdb, postgres, sqlite, spark, databricks, snowflake, bigquery or sqlserver",
    )
    export.add_argument("--tables", metavar="A,B", help="default: every published table")
    export.add_argument("--schema", help="in a database; default: its own default")
    export.add_argument("--force", action="store_true", help="replace files or tables that Ratehouse did not write")
    export.add_argument("--committee", action="store_true", help="a short workbook, which names no contract")

    edit = command("edit", "edit the tariff in a browser, and save the edits as assumptions", "warehouse")
    edit.add_argument("--port", type=int, default=0, metavar="N", help="default: any that is free")
    edit.add_argument("--assumptions", type=Path, metavar="DIR", help="where to save; default: those of the build")
    edit.add_argument("--no-browser", action="store_true", help="only print the address")

    serve = command("serve", "answer quotes over HTTP")
    serve.add_argument("tariffs", type=Path, nargs="+", metavar="TARIFF", help="a tariff.json or a warehouse")
    serve.add_argument("--port", type=int, default=8000, metavar="N", help="default: 8000; 0 is any that is free")
    serve.add_argument("--host", default="127.0.0.1", help="any but this machine's own needs a key in RATEHOUSE_KEY")

    command("settings", "list the settings that --set takes")
    return root


def _repeated(command: argparse.ArgumentParser, flag: str, metavar: str, about: str) -> None:
    command.add_argument(flag, nargs="+", action="extend", default=[], metavar=metavar, help=about)


def _assumption_flags(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--assumptions", type=Path, metavar="DIR", help="files named after the assumptions that they hold"
    )
    _repeated(command, "--set", "NAME=VALUE", "`ratehouse settings` lists them")


def _record_flags(command: argparse.ArgumentParser, others: tuple[str, ...]) -> None:
    command.add_argument("--policies", metavar="SOURCE", help=SOURCE_HELP)
    for name in others:
        command.add_argument(f"--{name}", metavar="SOURCE", help="likewise")
    _repeated(command, "--rename", "OLD=NEW", "read a column under another name; claims.OLD=NEW in one input alone")


def _book_flags(command: argparse.ArgumentParser) -> None:
    _record_flags(command, ("claims", "movements", "triangles"))
    command.add_argument("--factors", metavar="A,B", help="columns of the policies to rate on")
    _assumption_flags(command)
    command.add_argument(
        "--start-from",
        metavar="TARIFF",
        help="fit only what differs from this: a warehouse, a tariff.json, current_tariff or premiums",
    )
    command.add_argument(
        "--project", metavar="DIR", help="the folder of a ratehouse.yml; with no input, the current one"
    )


def _output_flags(command: argparse.ArgumentParser, schema: str) -> None:
    command.add_argument(
        "-o", "--output", metavar="FILE.duckdb", help="the warehouse; on Spark, an optional copy of the tables"
    )
    command.add_argument(
        "--force", action="store_true", help="redo every step, and replace what Ratehouse did not write"
    )
    command.add_argument("--engine", choices=["duckdb", "spark"], default="duckdb")
    command.add_argument("--schema", default=schema, help=f"on Spark, the schema to build in (default: {schema})")


def _build_flags(command: argparse.ArgumentParser) -> None:
    _output_flags(command, "ratehouse")
    command.add_argument(
        "--only", metavar="A,B", help="build only these parts: reserves, tariff, studies, bonus_malus or indication"
    )


def _quote_flags(command: argparse.ArgumentParser) -> None:
    command.add_argument("levels", nargs="*", metavar="FACTOR=LEVEL")
    command.add_argument("--vehicles", type=float, default=1, metavar="N")
    command.add_argument("--coverage", action="append", metavar="A,B", help="default: every coverage")
    command.add_argument("--explain", action="store_true", help="give each term, edit and loading a line of its own")
    _repeated(command, "--history", "YEAR:EXPOSURE:CLAIMS[:COST]", "a past year of the fleet, in vehicle-years")
    command.add_argument(
        "--contract", metavar="ID", help="quote a contract of the book, from its own vehicles and history"
    )
    command.add_argument("--file", metavar="SOURCE", help="prospects: a row per group of vehicles, and per past year")
    _repeated(command, "--set", "NAME=VALUE", "a setting for reading that file, such as decimal_mark")
    command.add_argument(
        "--unknown-levels",
        choices=["refuse", "average"],
        default="refuse",
        help="average prices a level that the tariff does not know at its factor's average, and flags the row",
    )
    command.add_argument("--format", choices=["text", "json", "csv"], default="text")
    command.add_argument("--json", dest="format", action="store_const", const="json", help="the same as --format json")


def main(argv: list[str] | None = None) -> int:
    arguments, extra = parser().parse_known_args(argv)
    # argparse takes a quote's levels only before its flags.
    if arguments.command == "quote" and all("=" in each and not each.startswith("-") for each in extra):
        arguments.levels += extra
    elif extra:
        parser().error(f"unrecognized arguments: {' '.join(extra)}")
    if argv is None:
        # Spark and some database drivers do use pandas.
        process.prepare(needs_pandas=any("://" in each or "spark" in each for each in sys.argv))
    try:
        importlib.import_module(f"ratehouse.commands.{arguments.command.replace('demo', 'build')}").run(arguments)
        sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (Exception, KeyboardInterrupt) as error:
        if isinstance(error, KeyboardInterrupt) or process.stopped.is_set():
            return _fail("Stopped. Nothing was replaced.", 1)
        if isinstance(error, BadInput):
            return _fail(error, 2)
        if not (isinstance(error, BuildFailure) or is_machine_fault(error)):
            raise
        return _fail(error, 1)
    return 0


def _fail(message: object, status: int) -> int:
    print(printable(message), file=sys.stderr)
    return status
