"""SQLAlchemy URLs. Their passwords reach no message."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote, urlsplit

from ratehouse.errors import BadInput


def is_url(source: str) -> bool:
    return bool(re.match(r"[A-Za-z][\w+]*://", source))


def masked(text: str) -> str:
    """Any text, without the passwords of the URLs in it."""
    text = re.sub(r"(://[^/:@\s]*:).*@", r"\1***@", text)
    return re.sub(r"(?i)((?:password|passwd|pwd|secret|token)(?:=|%3D))[^&#\s]*", r"\1***", text)


@contextmanager
def connect(url: str, must_exist: bool = False) -> Iterator[Any]:
    """A connection in one transaction, which is rolled back unless the caller commits it."""
    import sqlalchemy

    secrets = re.findall(r"://[^/:@\s]*:(.+)@", url) + re.findall(
        r"(?i)(?:password|passwd|pwd|secret|token)=([^&#]+)", url
    )
    try:
        parsed = sqlalchemy.make_url(url)
    except (sqlalchemy.exc.ArgumentError, ValueError):
        raise BadInput(
            f"{masked(url)}: is not a database URL. Write special characters in a password as %XX."
        ) from None
    if "@" in (parsed.host or ""):
        raise BadInput(f"{masked(url)}: write an @ in the password as %40.")
    # Before SQLAlchemy 2.1, the default is a driver that the extra does not install.
    if parsed.drivername in ("postgres", "postgresql"):
        parsed = parsed.set(
            drivername="postgresql+psycopg"
            if find_spec("psycopg") or not find_spec("psycopg2")
            else "postgresql+psycopg2"
        )
    is_sqlite = parsed.get_backend_name() == "sqlite"
    if must_exist and is_sqlite and not _sqlite_file(parsed).is_file():
        raise BadInput(f"{masked(url)}: no such file.")
    is_libpq = parsed.drivername.startswith("postgresql+psycopg")
    if is_libpq:
        parsed = parsed.update_query_dict({"client_encoding": "utf8"})
    try:
        engine = sqlalchemy.create_engine(parsed, poolclass=sqlalchemy.NullPool, hide_parameters=True)
        with engine.connect() as connection:
            if is_libpq:
                # Values come as text, in styles that the server or the role may have set. The order of day and
                # month in the user's own query stays theirs.
                connection.exec_driver_sql(
                    "set datestyle = iso; set intervalstyle = postgres; set extra_float_digits = 3"
                )
            if is_sqlite:
                # Python's driver would otherwise leave changes of schema outside the transaction.
                connection.exec_driver_sql("begin")
            yield connection
    except ImportError as error:
        package = "'ratehouse[postgres]'" if parsed.get_backend_name() == "postgresql" else f"the driver {error.name}"
        raise BadInput(f"{masked(url)}: install {package} to use this database.") from None
    except Exception as error:
        # The driver's own errors come through unwrapped from a bulk copy.
        if not isinstance(error, sqlalchemy.exc.SQLAlchemyError) and not type(error).__module__.startswith("psycopg"):
            raise
        cause = str(getattr(error, "orig", None) or error).strip().partition("\n")[0]
        for secret in secrets:
            for spelling in (secret, unquote(secret), quote(secret)):
                cause = re.sub(rf"(?<!\w){re.escape(spelling)}(?!\w)", "***", cause)
        raise BadInput(f"{masked(url)}: {cause}") from None


def _sqlite_file(url: Any) -> Path:
    name = url.database or ""
    return Path(unquote(urlsplit(name).path) if name.startswith("file:") and "uri" in url.query else name)


def quoted(connection: Any, parts: Iterable[str | None]) -> str:
    """A name for SQL that takes no parameters. SQLAlchemy doubles each % for the drivers that use it to mark them."""
    name = ".".join(connection.dialect.identifier_preparer.quote(part) for part in parts if part)
    return name.replace("%%", "%") if connection.dialect.paramstyle in ("format", "pyformat") else name


def server_encoding(connection: Any) -> str:
    """As PostgreSQL names it. Other databases are taken to hold any text."""
    is_postgresql = connection.dialect.name == "postgresql"
    return connection.exec_driver_sql("show server_encoding").scalar() if is_postgresql else "UTF8"
