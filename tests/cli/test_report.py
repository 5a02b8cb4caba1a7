import json
import os
import re
import shutil
import subprocess

import pytest

from tests.books import Warehouse

FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


def report_of(book: Warehouse, run, folder):
    run("report", book.path, "-o", folder / "report.html")
    assert (folder / "report.html").stat().st_size < 10_000_000
    return folder / "report.html"


@pytest.mark.parametrize("name", ["demo", "odd_names", "ruled"])
def test_chromium_draws_every_chart_offline_and_without_an_error(name, request, run, tmp_path):
    if not shutil.which("chromium"):
        pytest.skip("needs Chromium")
    path = report_of(request.getfixturevalue(name), run, tmp_path)
    flags = [
        *FLAGS,
        f"--user-data-dir={tmp_path / 'profile'}",
        f"--log-net-log={tmp_path / 'net.json'}",
        *["--no-sandbox"] * (os.geteuid() == 0),
    ]
    # No name resolves, so that the browser's own calls go nowhere either.
    flags += ["--host-resolver-rules=MAP * ~NOTFOUND", "--enable-logging=stderr", "--dump-dom", path.as_uri()]
    done = subprocess.run(["chromium", *flags], capture_output=True, text=True, timeout=180, check=True)
    page = re.sub(r"<script.*?</script>", "", done.stdout[done.stdout.index("<body>") :], flags=re.DOTALL)

    assert "CONSOLE" not in done.stderr
    requests = [
        event["params"]
        for event in json.loads((tmp_path / "net.json").read_text())["events"]
        if "initiator" in event.get("params", {})
    ]
    assert [
        each
        for each in requests
        if each["initiator"] != "not an origin" and not each["initiator"].startswith(("chrome", "https://"))
    ] == []
    charts = page.split("<figure>")[1:]
    assert len(charts) > 20 and all(
        re.search(r'class="(point|js-line|hm)"', chart) and re.search(r'"reading">\w', chart) for chart in charts
    )
    if name == "odd_names":
        assert "&lt;script&gt;alert(1)&lt;/script&gt;</text>" in page and "&lt;b&gt;</td>" in page


def test_the_report_opens_with_the_rate_change_the_reserve_and_the_warnings(demo, run, tmp_path):
    opening = report_of(demo, run, tmp_path).read_text().split("</section>")[0]
    change = demo.value("select sum(commercial_premium) / sum(current_premium) - 1 from tariff_contracts")
    assert (
        f"{change:+.1%}" in opening
        and f"{demo.value('select sum(reserve) from reserve_split'):,.0f}" in opening
        and "duplicate" in opening
    )


def test_the_report_draws_curves_a_map_and_pairs(private, run, tmp_path):
    page = report_of(private, run, tmp_path).read_text()
    figures = json.loads(re.search(r'id="figures">(.*?)</script>', page)[1])
    drawn = dict(zip(re.findall(r"<figcaption>(.*?)</figcaption>", page), figures, strict=True))
    curve = {trace["name"]: trace["y"] for trace in drawn["Severity by power"]["data"]}
    relativities = private.column(
        "select relativity from rate_tables where target = 'severity' and term = 'power' order by position"
    )
    assert curve.keys() == {"95% interval", "tariff", "observed", "exposure"}
    assert curve["tariff"] == pytest.approx(relativities, rel=1e-4)
    assert len(drawn["Frequency by postcode"]["data"][0]["x"]) == 200
    assert drawn["Frequency by driver_age and fuel"]["data"][0]["type"] == "heatmap"


def test_a_section_without_data_says_why(case_book, run, tmp_path):
    assert re.search(
        r"<h2>Triangles</h2>\s*<p class=\"empty\">No report dates", report_of(case_book, run, tmp_path).read_text()
    )
