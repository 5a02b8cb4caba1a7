"""SQLAlchemy URLs. Their passwords reach no message."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote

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
    if must_exist and is_sqlite and not Path(parsed.database or "").is_file():
        raise BadInput(f"{url}: no such file.")
    try:
        engine = sqlalchemy.create_engine(parsed, poolclass=sqlalchemy.NullPool, hide_parameters=True)
        with engine.connect() as connection:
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
        cause = str(getattr(error, "orig", None) or error).strip().splitlines()[0]
        for secret in secrets:
            for spelling in (secret, unquote(secret), quote(secret)):
                cause = re.sub(rf"(?<!\w){re.escape(spelling)}(?!\w)", "***", cause)
        raise BadInput(f"{masked(url)}: {cause}") from None
