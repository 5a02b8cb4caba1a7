"""The project's models, run on DuckDB without dbt.

dbt takes longer to start than a check takes in all, and cannot write DuckDB's macros for a build on Spark. A model is
built when another refers to it. The context is the part of dbt's that those uses need.
"""

import datetime
import json
import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import cache, partial
from types import SimpleNamespace
from typing import Any, NoReturn

import duckdb
import jinja2
from jinja2.environment import TemplateModule

from ratehouse.books import project
from ratehouse.books.project import Vars
from ratehouse.errors import BadInput


class _Returned(Exception):
    """A macro's `return`, as in dbt."""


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
        self.connection = connection
        self.variables = variables | {"ratehouse_schema": project.schema()}
        self.files = {path.stem: path for path in (project.DIRECTORY / "models").rglob("*.sql")}
        tables = connection.execute("select schema_name, table_name from duckdb_tables()")
        self.built = {name: Relation(schema, name) for schema, name in tables.fetchall()}
        self.this = Relation("", "")
        self.has_functions = False
        self.environment = jinja2.Environment(
            loader=jinja2.FunctionLoader(_source),
            extensions=["jinja2.ext.do", "jinja2.ext.loopcontrols"],
            bytecode_cache=jinja2.FileSystemBytecodeCache(str(project.cache_directory())),
        )
        self.environment.globals |= self._context()

    def ref(self, *package_and_name: str) -> Relation:
        name = package_and_name[-1]
        if name not in self.built:
            config: dict[str, object] = {}
            template = self.environment.get_template(self.files[name].relative_to(project.DIRECTORY).as_posix())
            query = template.render(config=lambda **given: config.update(given) or "")
            if re.search(r"\bratehouse_\w+\(", query):
                self._register_functions()
            kind = "view" if name in self.as_views else config.get("materialized", "table")
            self.connection.execute(f"create {kind} main_internal.{name} as ({query}\n)")
            self.built[name] = Relation("main_internal", name)
        return self.built[name]

    def rows(self, name: str, columns: str, rest: str = "") -> list[tuple[Any, ...]]:
        return self.connection.execute(f"select {columns} from {self.ref(name)} {rest}").fetchall()

    def run_hook(self, macro: str, model: str) -> None:
        vars(self.this).update(vars(self.ref(model)))
        self.connection.execute(self.environment.from_string(f"{{{{ {macro}() }}}}").render())

    def _context(self) -> dict[str, object]:
        macros = {}
        for path in (project.DIRECTORY / "macros").rglob("*.sql"):
            module = cache(partial(self._module, path.relative_to(project.DIRECTORY).as_posix()))
            for name in re.findall(r"{%-? macro (\w+)", path.read_text(encoding="utf-8")):
                macros[name] = partial(_call, module, name)
        return macros | {
            "ref": self.ref,
            "var": self.variables.get,
            "this": self.this,
            "execute": True,
            "project_name": "ratehouse",
            "flags": SimpleNamespace(WHICH="run"),
            "return": _return,
            "run_query": lambda query: SimpleNamespace(rows=self.connection.execute(query).fetchall()),
            "load_relation": lambda relation: relation,
            "adapter": SimpleNamespace(dispatch=lambda name, package: macros[f"duckdb__{name}"]),
            "exceptions": SimpleNamespace(raise_compiler_error=_refuse),
            "modules": SimpleNamespace(re=re, datetime=datetime),
            "fromjson": json.loads,
            "tojson": json.dumps,
        }

    def _module(self, file: str) -> TemplateModule:
        return self.environment.get_template(file).module

    def _register_functions(self) -> None:
        if not self.has_functions:
            from ratehouse_udfs.engines.duckdb import register

            register(self.connection)
            self.has_functions = True


def _source(file: str) -> str:
    """Macros are defined under other names, so that those of one file too call each other through the context."""
    return re.sub(r"({%-? macro )", r"\1macro_", (project.DIRECTORY / file).read_text(encoding="utf-8"))


def _call(module: Callable[[], TemplateModule], name: str, /, *arguments: object, **named: object) -> object:
    try:
        return getattr(module(), f"macro_{name}")(*arguments, **named)
    except _Returned as returned:
        return returned.args[0]


def _return(value: object) -> NoReturn:
    raise _Returned(value)


def _refuse(message: str) -> NoReturn:
    raise BadInput(re.sub(r"^\[bad input\] | \[/bad input\]$", "", message))
