"""A table's names, types and comments, as a database server can hold them."""

import hashlib
import unicodedata
from dataclasses import dataclass

import sqlalchemy as sa

from ratehouse import warehouse
from ratehouse.databases.sql_text import identifier, literal

TYPES = {"DOUBLE": sa.Double, "BIGINT": sa.BigInteger, "DATE": sa.Date, "BOOLEAN": sa.Boolean}
# PostgreSQL's names for the encodings that Python knows by others.
CODECS = {"SQL_ASCII": "utf-8", "KOI8R": "koi8-r", "KOI8U": "koi8-u", "WIN866": "cp866", "WIN874": "cp874"}
SPELLED_OUT = {"√": "sqrt ", "χ": "chi", "Σ": "sum ", "×": "x", "−": "-", "²": "^2"}
LONGEST_ORACLE_TEXT = 2000


@dataclass(frozen=True)
class Server:
    dialect: sa.Dialect
    encoding: str

    @property
    def codec(self) -> str:
        codec = CODECS.get(self.encoding, self.encoding.replace("WIN", "cp"))
        try:
            "".encode(codec)
        except LookupError:
            return "ascii"
        return codec

    def holds(self, text: str) -> bool:
        return text.encode(self.codec, errors="replace").decode(self.codec) == text

    def comment(self, text: str | None) -> str | None:
        """A sign that the database's encoding lacks is spelled out."""
        return text and "".join(each if self.holds(each) else SPELLED_OUT.get(each) or _bare(each) for each in text)

    def name(self, wanted: str) -> str:
        """One that is too long keeps its start, and ends with a hash that tells it from others."""
        most = self.dialect.max_identifier_length if self.dialect.name != "mysql" else 64
        if len(wanted.encode()) <= most:
            return wanted
        return (
            f"{wanted.encode()[: most - 9].decode(errors='ignore')}_{hashlib.sha256(wanted.encode()).hexdigest()[:8]}"
        )

    def text_type(self, longest: int = 0) -> sa.types.TypeEngine[str]:
        """SQL Server's TEXT and VARCHAR lose what their code page lacks. Oracle cannot join or group on a CLOB."""
        if self.dialect.name == "mssql":
            return sa.NVARCHAR()
        if self.dialect.name == "oracle":
            # It counts in units of UTF-16, and a character may take two.
            return sa.NVARCHAR(LONGEST_ORACLE_TEXT) if 2 * longest <= LONGEST_ORACLE_TEXT else sa.UnicodeText()
        return sa.Text()

    def table(self, source: warehouse.Connection, name: str, metadata: sa.MetaData) -> sa.Table:
        own = f"where schema_name = 'main' and database_name = current_database() and table_name = {literal(name)}"
        listed = source.execute(
            f"select column_name, data_type, comment from duckdb_columns() {own} order by column_index"
        )
        columns = []
        for column, kind, about in listed.fetchall():
            longest = f"select coalesce(max(length({identifier(column)}::text)), 0) from {identifier(name)}"
            size = warehouse.column(source, longest)[0] if self.dialect.name == "oracle" else 0
            short = self.name(column)
            comment = about if short == column else f"{column}. {about or ''}".strip()
            columns.append(
                sa.Column(short, TYPES.get(kind) or self.text_type(size), comment=self.comment(comment), key=column)
            )
        (comment,) = warehouse.column(
            source, f"select comment from {warehouse.TABLES} where table_name = {literal(name)}"
        )
        return sa.Table(name, metadata, *columns, comment=self.comment(comment))


def _bare(character: str) -> str:
    return unicodedata.normalize("NFKD", character).encode("ascii", errors="ignore").decode() or "?"
