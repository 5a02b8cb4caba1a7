"""The project's macros, called from Python without dbt, so that a rule which both need is written once."""

import datetime
import json
import re
from collections import ChainMap
from collections.abc import Callable
from functools import cache, partial
from types import SimpleNamespace
from typing import Any, NoReturn

import jinja2
from jinja2.environment import TemplateModule

from ratehouse.books import project
from ratehouse.books.project import Vars
from ratehouse.errors import BadInput


class _Returned(Exception):
    """A macro's `return`, as in dbt."""


def environment(variables: Vars) -> jinja2.Environment:
    """Its globals are the macros, and the part of dbt's context that needs no database."""
    found = jinja2.Environment(
        loader=jinja2.FunctionLoader(_source),
        extensions=["jinja2.ext.do", "jinja2.ext.loopcontrols"],
        bytecode_cache=jinja2.FileSystemBytecodeCache(str(project.cache_directory())),
    )

    @cache
    def module(file: str) -> TemplateModule:
        return found.get_template(file).module

    macros = {
        name: partial(_call, partial(module, path.relative_to(project.DIRECTORY).as_posix()), name)
        for path in (project.DIRECTORY / "macros").rglob("*.sql")
        for name in re.findall(r"{%-? macro (\w+)", path.read_text(encoding="utf-8"))
    }
    found.globals |= macros | {
        "var": ChainMap[str, object](variables, {"ratehouse_schema": project.schema()}).get,
        "return": _return,
        "adapter": SimpleNamespace(dispatch=lambda name, package: macros[f"duckdb__{name}"]),
        "exceptions": SimpleNamespace(raise_compiler_error=_refuse),
        "modules": SimpleNamespace(re=re, datetime=datetime),
        "fromjson": json.loads,
        "tojson": json.dumps,
    }
    return found


@cache
def macro(name: str) -> Any:
    """One that reads no var and no table."""
    return environment({}).globals[name]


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
    raise BadInput(re.sub(r"(?s)^\[bad input\] (.*) \[/bad input\]$", r"\1", message))
