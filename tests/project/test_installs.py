"""Ratehouse as pip installs it, outside the checkout. Each install runs the README's Python example."""

import re
import subprocess
import sys
import tomllib
import venv

import pytest

from tests.books import CASES, ROOT, Warehouse

pytestmark = pytest.mark.slow
(EXAMPLE,) = re.findall(r"(?s)```python\n(.*?)```", (ROOT / "README.md").read_text())
CHECKS = """
assert "site-packages" in ratehouse.__file__
assert book.table("tariff_cells").pure_premium.min() > 0
book.report("report.html")
book.export("tariff.xlsx")
book.export("tariff.json")
ratehouse.open("tariff.json").export("tariff.sql", dialect="postgres")
book.export("sqlite:///tariff.db", tables=["rate_tables"])
"""


def call(*command, cwd):
    done = subprocess.run(list(map(str, command)), cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-3000:] + re.sub(r"WARNING: .*\n", "", done.stderr)[-3000:]


def installed(folder, *requirements):
    venv.create(folder / "environment", with_pip=True)
    programs = folder / "environment/bin"
    call(programs / "pip", "install", "--quiet", *requirements, cwd=folder)
    call(programs / "python", "-c", EXAMPLE + CHECKS, cwd=folder)
    return programs


def test_the_wheel_works_on_the_lowest_versions_that_it_declares(tmp_path):
    call(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path, cwd=ROOT)
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    lowest = [each.split(",")[0].replace(">=", "==") for each in declared]
    programs = installed(tmp_path, *tmp_path.glob("*.whl"), *lowest)

    call(programs / "ratehouse", "demo", cwd=tmp_path)
    call(programs / "ratehouse", "check", "--claims", CASES / "files/french_excel.csv", cwd=tmp_path)
    call(
        programs / "ratehouse",
        "build",
        "--triangles",
        CASES / "files/wide_triangle.csv",
        "-o",
        "b.duckdb",
        cwd=tmp_path,
    )
    reserve = Warehouse(tmp_path / "b.duckdb").value("select reserve from reserve_totals where method = 'chain_ladder'")
    assert reserve == pytest.approx(102.5143, abs=1e-4)


@pytest.mark.release
def test_the_git_url_works(tmp_path):
    if not (ROOT / ".git").exists():
        pytest.skip("needs a git checkout")
    installed(tmp_path, "-c", ROOT / "constraints.txt", f"git+{ROOT.as_uri()}")
