"""Runs `ratehouse` from a clone, on any system: `python start.py demo`. The first run installs it into .venv."""

import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).absolute().parent
PYTHON = ROOT / ".venv" / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
# The Makefile leaves the same mark.
INSTALLED = ROOT / ".venv" / "base"
# These end by printing commands to run next.
ADVISING = {"demo", "build", "monitor", "init", "simulate"}


def install() -> None:
    if not (3, 11) <= sys.version_info[:2] <= (3, 13):
        sys.exit(f"Ratehouse needs Python 3.11 to 3.13, and this is {sys.version.split()[0]}.")
    print(f"Installing Ratehouse into {ROOT / '.venv'}. This takes a minute or two.", file=sys.stderr)
    venv.create(ROOT / ".venv", with_pip=True, symlinks=sys.platform != "win32")
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-c", "constraints.txt"]
    if subprocess.call([*pip, "-e", ".[web]"], cwd=ROOT, stdout=sys.stderr):
        sys.exit("The installation failed. pip's messages are above.")
    INSTALLED.touch()


if __name__ == "__main__":
    changed = max((ROOT / name).stat().st_mtime for name in ("pyproject.toml", "constraints.txt"))
    if not INSTALLED.exists() or INSTALLED.stat().st_mtime < changed:
        install()
    status = subprocess.call([PYTHON, "-m", "ratehouse", *sys.argv[1:]])
    if not status and ADVISING.intersection(sys.argv[1:2]) and not shutil.which("ratehouse"):
        print("In those commands, write `python start.py` for `ratehouse`, or activate .venv first.")
    sys.exit(status)
