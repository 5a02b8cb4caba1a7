"""A PostgreSQL server that lasts as long as its user."""

import os
import shutil
import socket
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest


@contextmanager
def postgres_server():
    """The URL of a server of the tests' own, on loopback."""
    folders = sorted(Path("/usr/lib/postgresql").glob("*/bin")) + [
        Path(each).parent for each in [shutil.which("initdb")] if each
    ]
    if not folders:
        pytest.skip("needs PostgreSQL's initdb and pg_ctl")
    # PostgreSQL refuses to run as root.
    owner = {"user": "postgres", "cwd": "/"} if os.geteuid() == 0 else {}
    with tempfile.TemporaryDirectory() as name, socket.socket() as probe:
        folder = Path(name)
        (folder / "password").write_text("s3cr@t/word")
        if owner:
            for path in (folder, folder / "password"):
                shutil.chown(path, "postgres")
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
        probe.close()

        def call(program, *arguments):
            subprocess.run(
                [folders[0] / program, "-D", folder / "data", *arguments],
                check=True,
                stdout=subprocess.DEVNULL,
                **owner,
            )

        call(
            "initdb", "-U", "actuary", "-A", "scram-sha-256", "-E", "UTF8", "--no-sync", "--pwfile", folder / "password"
        )
        call("pg_ctl", "-w", "-l", folder / "log", "-o", f"-h 127.0.0.1 -p {port} -k {folder} -F", "start")
        try:
            yield f"postgresql+psycopg://actuary:s3cr%40t%2Fword@127.0.0.1:{port}/postgres"
        finally:
            call("pg_ctl", "-m", "immediate", "stop")
