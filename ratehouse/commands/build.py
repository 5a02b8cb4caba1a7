"""`ratehouse build` and `ratehouse demo`."""

import shlex
from argparse import Namespace
from functools import partial
from pathlib import Path

from ratehouse import book, settings, warehouse
from ratehouse.building.summary import summary
from ratehouse.errors import BadInput


def run(arguments: Namespace) -> None:
    if arguments.command == "demo":
        given = settings.checked(settings.pairs(arguments.set, "--set"))
        output = arguments.output or (None if arguments.engine == "spark" else "demo.duckdb")
        wanted = book.Book(assumptions=arguments.assumptions, settings=given, output=Path(output) if output else None)
    else:
        wanted = book.from_arguments(arguments)

    if arguments.engine == "spark":
        from ratehouse.building import spark_build

        session, done = spark_build.build(wanted, arguments.schema, wanted.output, arguments.force)
        session.catalog.setCurrentDatabase(arguments.schema)
        text, query = summary(lambda query: [row.asDict() for row in session.sql(query).collect()])
        print(f"{text}\n\n{done}\nNext, in that schema: {query}")
        return

    from ratehouse.building import duckdb_build

    if wanted.output is None:
        raise BadInput("Name the warehouse to write, as in -o book.duckdb.")
    done = duckdb_build.build(wanted, wanted.output, arguments.force)
    with warehouse.open_warehouse(wanted.output) as connection:
        text, query = summary(partial(warehouse.rows, connection))
    path = shlex.quote(str(wanted.output))
    print(
        f'{text}\n\nWrote {path}. {done}\nNext: ratehouse sql {path} "{query}"\n      ratehouse report {path} '
        "-o report.html"
    )
