"""What SQLGlot cannot translate: how each engine reads text safely, and a column that may be absent."""

import re
import sys
from dataclasses import dataclass

import sqlglot
from sqlglot import exp

UNLIMITED = sys.maxsize
NUMBER = "^[-+]?([0-9]{1,30}([.][0-9]{0,40})?|[.][0-9]{1,40})([eE][-+]?[0-9]{1,2})?$"
# Each of these gives `given`, which is the prospects with an empty column for each optional one that they lack.
NATURAL = "SELECT {texts} FROM (SELECT * FROM {table} NATURAL LEFT JOIN (SELECT {nulls}) AS absent) AS given"
BY_NAME = "SELECT {texts} FROM (SELECT * FROM {table} {union} SELECT {nulls}{nothing} WHERE FALSE) AS given"
# A name that the inner table lacks is looked for in the outer one.
SCOPED = "SELECT given.* FROM (SELECT {nulls}) AS absent {apply} (SELECT {texts} FROM {table}) AS given"
# SQL Server writes a float with six digits, or in style 126 with an exponent.
STYLED = "CONVERT(NVARCHAR(4000), {0}, 126)"
SQL_SERVER_TEXT = (
    f"(CASE WHEN {STYLED} LIKE '%[0-9]e[-+][0-9][0-9][0-9]' THEN FORMAT(TRY_CONVERT(FLOAT, {STYLED}), 'G15', 'en-US') "
    f"ELSE {STYLED} END) COLLATE Latin1_General_100_BIN2"
)


@dataclass(frozen=True)
class Dialect:
    name: str
    """As SQLGlot has it."""
    text_type: str
    text: str
    """Any value as text that is compared letter by letter, whatever the collation of its column."""
    number: str
    """Text as a number, or else NULL, and never an error."""
    prospects: str = NATURAL
    null: str = "NULL"
    fence: str = ""
    """Keeps the planner from writing a step's formulas out again wherever the next steps use them."""
    has_transactions: bool = False
    ending: str = ";"
    any_order: str = ""
    """For an engine that numbers no rows without an order."""
    most_steps: int = UNLIMITED
    """Of one view. Spark gives up on a query that takes it over a hundred rounds to resolve."""
    default_schema: str | None = None
    owner: str = ""
    """Goes before a column of the prospects. Without its table's name, SQLite takes an unknown column for text."""
    create_absent: str = "CREATE TABLE IF NOT EXISTS {table}"
    table_options: str = ""
    analyzes: bool = False
    """Without statistics, its planner takes the tables for tiny and reads one whole for each prospect."""
    longest_name: int = UNLIMITED
    forbidden_in_names: str = ""
    longest_view: int = UNLIMITED
    longest_script: int = UNLIMITED
    """Of one that is sent as a single query."""

    def sql(self, query: str) -> str:
        """From DuckDB's dialect, in which `as_text` and `as_number` stand for the templates above."""
        return self._written(sqlglot.parse_one(query, read="duckdb"))

    def identifier(self, name: str) -> str:
        # Snowflake stores a name that was not quoted in capitals.
        is_folded = self.name == "snowflake" and re.fullmatch("[a-z_][a-z0-9_]*", name)
        return exp.to_identifier(name.upper() if is_folded else name, quoted=True).sql(self.name)

    def type(self, kind: str) -> str:
        return self.text_type if kind == "text" else exp.DataType.build(kind, dialect="duckdb").sql(self.name)

    def literal(self, value: str | float | None) -> str:
        """A client may split a script at a semicolon, fill in a variable after a dollar, or read a backslash."""
        if not isinstance(value, str):
            return "NULL" if value is None else str(value) if isinstance(value, int) else exact(value)
        prefix, character = "N" * (self.name == "tsql"), {"tsql": "NCHAR", "sqlite": "CHAR"}.get(self.name, "CHR")
        parts = [
            f"{character}({ord(part)})" if number % 2 else prefix + exp.Literal.string(part).sql(self.name)
            for number, part in enumerate(re.split(r"([;$\\\x00-\x1f])", value))
            if part or not number
        ]
        return (" + " if self.name == "tsql" else " || ").join(parts)

    def _written(self, tree: exp.Expr) -> str:
        def replaced(node: exp.Expr) -> exp.Expr:
            if isinstance(node, exp.Anonymous) and node.name in ("as_text", "as_number"):
                template = self.text if node.name == "as_text" else self.number
                return exp.Var(this=template.replace("{0}", self._written(node.expressions[0])))
            if isinstance(node, exp.Literal) and node.is_string:
                written = self.literal(node.this)
                return exp.Var(this=f"({written})" if "(" in written else written)
            return node

        return tree.transform(replaced).sql(self.name, unsupported_level=sqlglot.ErrorLevel.RAISE)


def exact(number: float) -> str:
    """With an exponent, no engine takes a number for a whole one or for a decimal."""
    return repr(float(number)) + "e0" * ("e" not in repr(float(number)))


def _spark(name: str) -> Dialect:
    number = f"(CASE WHEN {{0}} RLIKE '{NUMBER}' THEN CAST({{0}} AS DOUBLE) END)"
    # A cast to text keeps a column's collation, and only newer versions can name another.
    text = "CAST(CAST(CAST({0} AS STRING) AS BINARY) AS STRING)"
    return Dialect(name, "STRING", text, number, any_order="order by 1", most_steps=16)


DIALECTS = {
    "duckdb": Dialect(
        "duckdb",
        "TEXT",
        '(CAST({0} AS TEXT) COLLATE "binary")',
        "TRY_CAST({0} AS DOUBLE)",
        BY_NAME.replace("{union}", "UNION ALL BY NAME").replace("{nothing}", ""),
        has_transactions=True,
    ),
    "postgres": Dialect(
        "postgres",
        'TEXT COLLATE "C"',
        '(CAST({0} AS TEXT) COLLATE "C")',
        f"(CASE WHEN {{0}} ~ '{NUMBER}' THEN CAST({{0}} AS DOUBLE PRECISION) END)",
        SCOPED.replace("{apply}", "CROSS JOIN LATERAL"),
        "CAST(NULL AS TEXT)",
        " OFFSET 0",
        has_transactions=True,
        analyzes=True,
        longest_name=63,
    ),
    # SQLite compares text with a REAL as a number only if all of the text is one.
    "sqlite": Dialect(
        "sqlite",
        "TEXT",
        "(CAST({0} AS TEXT) COLLATE BINARY)",
        "(CASE WHEN CAST({0} AS REAL) = {0} THEN CAST({0} AS REAL) END)",
        fence=" LIMIT -1 OFFSET 0",
        has_transactions=True,
        owner="given.",
    ),
    "spark": _spark("spark"),
    "databricks": _spark("databricks"),
    "snowflake": Dialect(
        "snowflake",
        "VARCHAR COLLATE ''",
        "COLLATE(CAST({0} AS VARCHAR), '')",
        "TRY_TO_DOUBLE({0})",
        any_order="order by 1",
        longest_name=255,
    ),
    # A view there must name the dataset of each table.
    "bigquery": Dialect(
        "bigquery",
        "STRING",
        "COLLATE(CAST({0} AS STRING), '')",
        "SAFE_CAST({0} AS FLOAT64)",
        BY_NAME.replace("{union}", "FULL OUTER UNION ALL BY NAME").replace("{nothing}", " FROM UNNEST([1])"),
        default_schema="ratehouse",
        # A dataset's default collation would win over the empty one of the prospects' text.
        table_options=" DEFAULT COLLATE ''",
        longest_name=300,
        forbidden_in_names='!"$()*,./;?@[\\]^`{}~',
        longest_view=256_000,
        longest_script=1_000_000,
    ),
    "sqlserver": Dialect(
        "tsql",
        "NVARCHAR(4000) COLLATE Latin1_General_100_BIN2",
        f"({SQL_SERVER_TEXT})",
        "TRY_CAST(NULLIF({0}, N'') AS FLOAT)",
        SCOPED.replace("{apply}", "CROSS APPLY"),
        "CAST(NULL AS NVARCHAR(1))",
        ending=";\nGO",
        any_order="order by (select null) nulls first",
        create_absent="IF OBJECT_ID({name}) IS NULL CREATE TABLE {table}",
        longest_name=128,
    ),
}
OTHER_NAMES = {"postgresql": "postgres", "tsql": "sqlserver", "mssql": "sqlserver", "sql_server": "sqlserver"}
