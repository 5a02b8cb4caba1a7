"""A query as a chain of steps. Each is read once, so that a row's number stays its own on every engine."""

import re
from collections.abc import Callable, Iterable, Mapping

import sqlglot
from sqlglot import exp

from ratehouse.presentations.exports.sql.dialects import Dialect
from ratehouse.presentations.exports.sql.tables import PREFIX

TRUTH = re.compile(r"\b(has_\w+|is_\w+)\b")


class Steps:
    """They are written in DuckDB's dialect. The step before is `p`, and `table_<name>` is one of the tariff's."""

    def __init__(self, dialect: Dialect, first: str) -> None:
        self.dialect, self._written = dialect, [first]
        self._waiting: dict[str, str] = {}
        self._count = 0

    def let(self, name: str, formula: str) -> str:
        """A column, which goes into the open step unless it reads another of that step."""
        if not self._waiting.keys().isdisjoint(re.findall(r"\w+", formula)):
            self._close()
        self._waiting[name] = formula
        return name

    def named(self, stem: str, formula: str) -> str:
        self._count += 1
        return self.let(f"{stem}_{self._count}", formula)

    def formulas(self, formulas: Mapping[str, str], **renamed: str) -> None:
        """Those of `macros/pricing`. Not every engine has truth values, or skips NULL in `least` and `greatest`."""
        for name, formula in formulas.items():
            text = re.sub(r"\w+", lambda word: renamed.get(word[0], word[0]), TRUTH.sub(r"(\1 = 1)", formula))
            tree = sqlglot.parse_one(text, read="duckdb")
            self.let(
                renamed.get(name, name), _portable(_as_flag(tree) if TRUTH.fullmatch(name) else tree).sql("duckdb")
            )

    def join(self, columns: Mapping[str, str], joins: Iterable[str]) -> None:
        self.select(["p.*", *(f"{formula} as {name}" for name, formula in columns.items())], " ".join(joins))

    def select(self, columns: Iterable[str], rest: str = "") -> None:
        self._close()
        self._add(columns, rest)

    def views(self, name: str, table: Callable[[str], str]) -> dict[str, str]:
        """The view of that name, after any that an engine needs it to be cut into."""
        self._close()
        size, views, earlier = self.dialect.most_steps, dict[str, str](), list[str]()
        for start in range(0, len(self._written), size):
            *steps, last = [*earlier, *self._written[start : start + size]]
            numbered = enumerate(steps, start - len(earlier))
            listed = ",\n".join(f"step_{n} AS (\n  {query}{self.dialect.fence}\n)" for n, query in numbered)
            part, text = f"{name}_{len(views) + 1}", f"WITH {listed}\n{last}"
            own = PREFIX + part if self._written[start + size :] else name
            views[own] = re.sub(r"(?<=JOIN )table_(\w+)(?= AS \w+ ON )", lambda found: table(found[1]), text)
            earlier = [f"SELECT * FROM {table(part)}"]
        return views

    def _close(self) -> None:
        if self._waiting:
            self._add(["p.*", *(f"{formula} as {name}" for name, formula in self._waiting.items())], "")
            self._waiting = {}

    def _add(self, columns: Iterable[str], rest: str) -> None:
        self._written.append(
            self.dialect.sql(f"select {', '.join(columns)} from step_{len(self._written) - 1} as p {rest}")
        )


def extreme(function: str, one: str, other: str) -> str:
    sign = "<=" if function == "least" else ">="
    return f"case when {one} {sign} {other} or {other} is null then {one} else {other} end"


def _portable(tree: exp.Expr) -> exp.Expr:
    def replaced(node: exp.Expr) -> exp.Expr:
        if not isinstance(node, exp.Least | exp.Greatest):
            return node
        one, other = (f"({_portable(each).sql('duckdb')})" for each in (node.this, *node.expressions))
        return sqlglot.parse_one(extreme(node.key, one, other), read="duckdb")

    return tree.transform(replaced)


def _as_flag(node: exp.Expr) -> exp.Expr:
    if isinstance(node, exp.If):
        return exp.If(this=node.this, true=_as_flag(node.args["true"]), false=_as_flag(node.args["false"]))
    one, zero = exp.Literal.number(1), exp.Literal.number(0)
    return (one if node.this else zero) if isinstance(node, exp.Boolean) else exp.If(this=node, true=one, false=zero)
