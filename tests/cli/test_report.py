import json
import re
import shutil
import subprocess

import pytest

from tests.browser import opened, report_of


def visible(page, selector):
    return page.value(
        f"[...document.querySelectorAll('{selector}')].filter(each => each.offsetParent).map(each => each.textContent)"
    )


@pytest.mark.parametrize("name", ["demo", "odd_names", "ruled", pytest.param("monitored", marks=pytest.mark.slow)])
def test_chromium_draws_every_chart_offline_and_without_an_error(name, request, run, tmp_path):
    with opened(report_of(request.getfixturevalue(name), run, tmp_path), "#all") as page:
        body = page.value("document.querySelector('main').innerHTML")
        assert page.errors == [] and [url for url in page.requests if not url.startswith(("file:", "data:"))] == []
    charts = body.split("<figure")[1:]
    assert len(charts) > 10 and all(
        re.search(r'class="(point|js-line|hm)"', chart) and re.search(r'"reading">\w', chart) for chart in charts
    )
    if name == "odd_names":
        assert "&lt;script&gt;alert(1)&lt;/script&gt;</text>" in body and "&lt;b&gt;</td>" in body


@pytest.mark.slow
def test_the_keyboard_reaches_the_last_of_twelve_coverages_and_print_has_them_all(reviewed, run, tmp_path):
    with opened(report_of(reviewed, run, tmp_path)) as page:
        assert visible(page, "h2") == ["For the committee"] and page.value("document.body.scrollHeight") < 2000
        page.press("Tab", "Tab", "Enter")
        assert visible(page, "h2") == ["Rate indication"] and visible(page, "h3") == ["large"]
        page.press(*["Tab"] * 15, *["ArrowDown"] * 11)
        assert visible(page, "h3") == ["small 01"] and len(visible(page, ".chart:has(.js-line)")) == 1
        (tmp_path / "report.pdf").write_bytes(page.printed())
        assert page.value("[...document.querySelectorAll('.chart')].every(chart => chart.firstChild)")
        assert page.errors == []
    if not shutil.which("pdftotext"):
        pytest.skip("needs pdftotext")
    text = subprocess.run(["pdftotext", tmp_path / "report.pdf", "-"], capture_output=True, text=True).stdout
    assert text.count("The indicated change, from") == 12 and "Assumed, replaced or skipped" in text


def test_the_report_opens_with_the_rate_change_the_reserve_and_the_warnings(demo, run, tmp_path):
    opening = report_of(demo, run, tmp_path).read_text().split("</section>")[0]
    change = demo.value("select sum(commercial_premium) / sum(current_premium) - 1 from tariff_contracts")
    assert (
        f"{change:+.1%}" in opening
        and f"{demo.value('select sum(reserve) from reserve_split'):,.0f}" in opening
        and "could not be used" in opening
        and "Indicated change" in opening
        and "haulage" in opening.split("Who pays more")[1]
    )


@pytest.mark.slow
def test_the_report_draws_curves_a_map_and_pairs(private, run, tmp_path):
    page = report_of(private, run, tmp_path).read_text()
    figures = json.loads(re.search(r'id="figures">(.*?)</script>', page)[1])
    drawn = dict(zip(re.findall(r"<figcaption>(.*?)</figcaption>", page)[::-1], figures[::-1], strict=True))
    curve = {trace["name"]: trace["y"] for trace in drawn["Severity by power"]["data"]}
    relativities = private.column(
        "select relativity from relativities where target = 'severity' and factor = 'power' order by band_start"
    )
    assert curve.keys() == {"95% interval", "tariff", "observed", "exposure"}
    assert curve["tariff"] == pytest.approx(relativities, rel=1e-4)
    assert len(drawn["Frequency by postcode"]["data"][0]["x"]) == 200
    assert drawn["Frequency by driver_age and fuel"]["data"][0]["type"] == "heatmap"


def test_a_section_without_data_says_why(case_book, run, tmp_path):
    assert re.search(
        r"<h2>Triangles</h2>\s*<div>\s*<p class=\"empty\">There are no report dates",
        report_of(case_book, run, tmp_path).read_text(),
    )
