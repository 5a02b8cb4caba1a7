"""The project's models, run on DuckDB without dbt.

dbt takes longer to start than a check takes in all, and cannot write DuckDB's macros for a build on Spark. A model is
built when another refers to it. The context is the part of dbt's that those uses need.
"""

import re
from collections.abc import Collection
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

import duckdb

from ratehouse.books import macros, project
from ratehouse.books.project import Vars


@dataclass(eq=False)
class Relation:
    schema: str
    name: str

    def __str__(self) -> str:
        return f"{self.schema}.{self.name}"

    def include(self, database: bool) -> "Relation":
        return self


class Models:
    """The connection must hold the seeds already. A model in `as_views` is computed only if a query needs its rows."""

    def __init__(self, connection: duckdb.DuckDBPyConnection, variables: Vars, as_views: Collection[str] = ()) -> None:
        self.as_views = as_views
        self.connection, self.variables = connection, variables
        self.files = {path.stem: path for path in (project.DIRECTORY / "models").rglob("*.sql")}
        tables = connection.execute("select table_schema, table_name from information_schema.tables")
        self.built = {name: Relation(schema, name) for schema, name in tables.fetchall()}
        self.this = Relation("", "")
        self.registered: set[str] = set()
        self.environment = macros.environment(variables)
        self.environment.globals |= {
            "ref": self.ref,
            "this": self.this,
            "execute": True,
            "project_name": "ratehouse",
            "flags": SimpleNamespace(WHICH="run"),
            "run_query": lambda query: SimpleNamespace(rows=self.connection.execute(query).fetchall()),
            "load_relation": lambda relation: relation,
        }

    def ref(self, *package_and_name: str) -> Relation:
        name = package_and_name[-1]
        if name not in self.built:
            config: dict[str, object] = {}
            template = self.environment.get_template(self.files[name].relative_to(project.DIRECTORY).as_posix())
            query = template.render(config=lambda **given: config.update(given) or "")
            self._register_functions(query)
            kind = "view" if name in self.as_views else config.get("materialized", "table")
            self.connection.execute(f"create {kind} main_internal.{name} as ({query}\n)")
            self.built[name] = Relation("main_internal", name)
        return self.built[name]

    def macro(self, name: str) -> Any:
        return self.environment.globals[name]

    def rows(self, name: str, columns: str, rest: str = "") -> list[tuple[Any, ...]]:
        return self.query(f"select {columns} from {self.ref(name)} {rest}")

    def query(self, query: str) -> list[tuple[Any, ...]]:
        self._register_functions(query)
        return self.connection.execute(query).fetchall()

    def run_hook(self, macro: str, model: str) -> None:
        vars(self.this).update(vars(self.ref(model)))
        self.connection.execute(self.environment.from_string(f"{{{{ {macro}() }}}}").render())

    def _register_functions(self, query: str) -> None:
        called = set(re.findall(r"\bratehouse_(\w+)\(", query))
        if needed := {"notes" if name == "note" else "kernels" for name in called} - self.registered:
            from ratehouse_udfs.engines.duckdb import register, register_notes

            (register if "kernels" in needed else register_notes)(self.connection)
            self.registered |= needed | {"notes"}
