"""The commands of the README, the tutorial and each guide run as they are written, and print what the page shows."""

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
INSTALLING = "python start.py"
END = "-- end of a block --"


def shows(printed, shown):
    """Whether what is shown was printed, in that order. A line of three dots stands for any lines."""
    pattern = r"\n(?:.*\n)*?".join(re.escape(part.strip("\n")) for part in re.split(r"(?m)^\.\.\.$", shown))
    return re.search(pattern, "\n".join(["", *(line.rstrip() for line in printed.splitlines()), ""]))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_the_commands_run_and_print_what_is_shown(page, tmp_path, request):
    blocks = re.findall(r"(?s)```sh\n(.*?)```(?:\n\n```text\n(.*?)```)?", page.read_text(encoding="utf-8"))
    script = "".join(re.sub(f"(?m)^{INSTALLING}.*", "", commands) + f"echo '{END}'\n" for commands, _ in blocks)
    assert script.count("ratehouse ") >= 3 and (page.stem != "tutorial" or all(shown for _, shown in blocks))
    if "demo.duckdb" in script:
        shutil.copy(request.getfixturevalue("demo").path, tmp_path / "demo.duckdb")
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    done = subprocess.run(["bash", "-ec", script], cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr
    for (commands, shown), printed in zip(blocks, done.stdout.split(END), strict=False):
        assert shows(printed, shown), f"{commands}printed:\n{printed}"
