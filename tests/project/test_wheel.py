import os
import subprocess
import sys
import zipfile

from tests.books import CASES, ROOT, Warehouse


def test_the_wheel_builds_a_book_from_any_directory(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path],
        cwd=ROOT,
        check=True,
        capture_output=True,
    )
    (wheel,) = tmp_path.glob("*.whl")
    zipfile.ZipFile(wheel).extractall(tmp_path / "site")
    program = (
        "import sys, ratehouse_udfs; from ratehouse import cli, project; "
        "assert 'site' in project.DIRECTORY.parts and 'site' in ratehouse_udfs.__file__; sys.exit(cli.main())"
    )
    flags = ["build", "--triangles", CASES / "files/wide_triangle.csv", "-o", "book.duckdb"]
    subprocess.run(
        [sys.executable, "-c", program, *flags],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(tmp_path / "site")},
        check=True,
    )
    assert (
        round(
            Warehouse(tmp_path / "book.duckdb").value(
                "select reserve from reserve_totals where method = 'chain_ladder'"
            ),
            4,
        )
        == 102.5143
    )
    assert (tmp_path / "site/ratehouse/presentations/report/page.html").exists()
