"""`ratehouse sql`: one query on a warehouse, read-only."""

import csv
import json
import sys
from argparse import Namespace

import duckdb

from ratehouse.errors import BadInput
from ratehouse.presentations.display import table
from ratehouse.warehouse import list_of_tables, open_warehouse

SHOWN_ROWS = 200


def run(arguments: Namespace) -> None:
    query = sys.stdin.read() if arguments.query == "-" else arguments.query
    with open_warehouse(arguments.warehouse) as connection:
        try:
            result = connection.execute(query or list_of_tables(connection))
            names = [column[0] for column in result.description or []]
            if arguments.format == "csv":
                writer = csv.writer(sys.stdout, lineterminator="\n")
                writer.writerow(names)
                while batch := result.fetchmany(10_000):
                    writer.writerows(batch)
            elif arguments.format == "json":
                print(
                    json.dumps([dict(zip(names, row, strict=True)) for row in result.fetchall()], default=str, indent=1)
                )
            else:
                rows = result.fetchmany(SHOWN_ROWS + 1)
                print(table(names, rows[:SHOWN_ROWS]))
                if rows[SHOWN_ROWS:]:
                    print(f"These are the first {SHOWN_ROWS} rows. --format csv gives them all.", file=sys.stderr)
        except duckdb.Error as error:
            raise BadInput(str(error)) from error
