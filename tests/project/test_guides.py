"""The commands of the README, the tutorial and each guide run as they are written."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.books import ROOT

pytestmark = pytest.mark.slow
PAGES = [ROOT / "README.md", ROOT / "docs/tutorial.md", *sorted((ROOT / "docs/guides").glob("*.md"))]
# These install the project, and build the reader's own files.
INSTALLING = ("make demo", ".venv/bin/", "source .venv/")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_the_commands_run(page, tmp_path, request):
    lines = "".join(re.findall(r"(?s)```sh\n(.*?)```", page.read_text(encoding="utf-8"))).splitlines()
    script = "\n".join(line for line in lines if not line.startswith(INSTALLING))
    assert script.count("ratehouse ") >= 3
    if "demo.duckdb" in script:
        shutil.copy(request.getfixturevalue("demo").path, tmp_path / "demo.duckdb")
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    done = subprocess.run(["bash", "-ec", script], cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr
