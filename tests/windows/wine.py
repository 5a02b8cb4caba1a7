"""CPython for Windows, under Wine, with this checkout's wheel."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.books import ROOT

WINE, LINKER = Path("/usr/lib/wine/wine64"), "x86_64-w64-mingw32-ld"
SERVER = WINE.with_name("wineserver64")
# A hang is the likeliest fault.
PATIENCE = 600


class Windows:
    def __init__(self, folder):
        if missing := [str(each) for each in (WINE, LINKER, "micromamba") if not shutil.which(each)]:
            pytest.skip(f"needs {' and '.join(missing)}")
        self.folder, self.home = folder, folder / "python"
        self.environment = {name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "XDG"))}
        self.environment |= {
            "WINEPREFIX": str(folder / "prefix"),
            "WINEPATH": f"Z:{self.home};Z:{self.home}/Library/bin",
            "WINEDEBUG": "-all",
            # NumPy needs functions that Wine's own C runtime lacks.
            "WINEDLLOVERRIDES": "ucrtbase=n,b",
            "LC_ALL": "C.UTF-8",
        }

    def install(self):
        platform = ["--platform", "win-64", "--channel", "conda-forge"]
        self._call("micromamba", "create", "--yes", "--prefix", self.home, *platform, "python=3.11")
        self._call(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", self.folder, cwd=ROOT)
        target = [
            "--python-platform",
            "windows",
            "--python-version",
            "3.11",
            "--target",
            self.home / "Lib/site-packages",
        ]
        wheel = ["--constraints", ROOT / "constraints.txt", *self.folder.glob("*.whl")]
        self._call(sys.executable, "-m", "uv", "pip", "install", "--python", sys.executable, *target, *wheel)
        (self.folder / "prefix").mkdir()
        # Wine's services outlive the command that starts them, so that one must have no pipe for them to hold.
        for command in ([SERVER, "--persistent"], [WINE, "winecfg", "-v", "win10"]):
            quiet = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
            subprocess.run(command, env=self.environment, check=True, timeout=PATIENCE, **quiet)
        # Extensions written in Rust draw random bytes from a library that Wine 8 lacks. An older one does the same.
        (exports := self.folder / "random.def").write_text("EXPORTS\nProcessPrng = advapi32.SystemFunction036\n")
        library = self.folder / "prefix/drive_c/windows/system32/bcryptprimitives.dll"
        if not library.exists():
            self._call(LINKER, "--shared", "--entry", "0", "-o", library, exports)

    def python(self, *arguments, cwd, status=0):
        return self._call(WINE, self.home / "python.exe", *arguments, cwd=cwd, status=status)

    def stop(self):
        subprocess.run([SERVER, "--kill"], env=self.environment)

    def _call(self, *command, cwd=None, status=0):
        done = subprocess.run(
            list(map(str, command)),
            cwd=cwd or self.folder,
            env=self.environment,
            input="",
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=PATIENCE,
        )
        assert done.returncode == status and "Traceback" not in done.stderr, done.stdout[-2000:] + done.stderr[-3000:]
        return done.stderr if status else done.stdout
