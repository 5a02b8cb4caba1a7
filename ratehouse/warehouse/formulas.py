"""The formulas of `macros/pricing`, worked out on arrays or on single numbers. NaN stands for NULL."""

import ast
import math
import re
from collections.abc import Callable, Iterable, Mapping
from functools import cache, reduce
from types import CodeType
from typing import Any

import numpy as np

WORDS = {
    "__builtins__": {},
    "where": np.where,
    "least": lambda *values: reduce(np.fmin, values),
    "greatest": lambda *values: reduce(np.fmax, values),
    "power": np.power,
    "true": True,
    "false": False,
}
NUMBER_WORDS = WORDS | {
    "least": lambda one, other: one if one <= other or other != other else other,
    "greatest": lambda one, other: one if one >= other or other != other else other,
    "power": pow,
}


class Worked(dict[str, Any]):
    """The values that are given, and each formula's once it is asked for. `terms` are those of one coverage."""

    def __init__(self, formulas: Mapping[str, str], terms: Mapping[str, Any], **given: Any) -> None:
        super().__init__(given)
        self.formulas, self.terms = formulas, terms

    def __missing__(self, name: str) -> Any:
        if name.startswith("term_"):
            value = self.terms[name.removeprefix("term_")]
            return np.float64(np.nan if value is None else value)
        # Both sides of an `if` are worked out, and the one that is not taken may divide by 0.
        with np.errstate(all="ignore"):
            self[name] = eval(_compiled(self.formulas[name]), WORDS, self)
        return self[name]


def needed(formulas: Mapping[str, str], outputs: Iterable[str]) -> dict[str, str]:
    """Those that these are made of, in their order."""
    wanted = set(outputs)
    for name in reversed(list(formulas)):
        if name in wanted:
            wanted.update(re.findall(r"\w+", formulas[name]))
    return {name: " ".join(formula.split()) for name, formula in formulas.items() if name in wanted}


def as_function(
    formulas: Mapping[str, str], terms: Mapping[str, Any], inputs: list[str], outputs: list[str]
) -> Callable[..., tuple[Any, ...]]:
    """For one risk, where an array would cost more than the sums."""
    body = "".join(f" {name} = {_as_python(formula)}\n" for name, formula in needed(formulas, outputs).items())
    tree = _Choices().visit(ast.parse(f"def worked({', '.join(inputs)}):\n{body} return {', '.join(outputs)},"))
    names: dict[str, Any] = dict(NUMBER_WORDS)
    names |= {f"term_{name}": math.nan if value is None else value for name, value in terms.items()}
    exec(compile(ast.fix_missing_locations(tree), "formulas", "exec"), names)
    return names["worked"]


class _Choices(ast.NodeTransformer):
    """Only the side of an `if` that is taken is worked out."""

    def visit_Call(self, node: ast.Call) -> ast.AST:
        self.generic_visit(node)
        return ast.IfExp(node.args[0], node.args[1], node.args[2]) if getattr(node.func, "id", "") == "where" else node


def _as_python(formula: str) -> str:
    """Only the project's own formulas come here, and never a user's text."""
    return re.sub(r"(?<![<>])=", "==", " ".join(formula.split()).replace("if(", "where("))


@cache
def _compiled(formula: str) -> CodeType:
    return compile(_as_python(formula), "formula", "eval")
