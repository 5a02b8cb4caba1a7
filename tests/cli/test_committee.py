"""The committee's page, its workbook and the sign-off."""

import html
import re
import shutil
import subprocess
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest

from ratehouse.books import project
from ratehouse_udfs.notes.catalogue import PLACES, SENTENCES, committee
from tests.browser import opened, report_of
from tests.workbooks import calculated


def rows_of(page, caption):
    table = page.split(f"<caption>{caption}</caption>")[1].split("</table>")[0]
    return [list(map(html.unescape, re.findall(r"<td.*?>(.*?)</td>", row))) for row in table.split("<tr>")[2:]]


def test_the_page_goes_from_the_indication_to_the_renewals_and_counts_whole_bills(revised, run, tmp_path):
    page = report_of(revised, run, tmp_path).read_text()
    prices, opening = revised.frame("from tariff_contracts"), page.split("</section>")[0]
    damage, *_, total = rows_of(opening, "From the indication to the renewals")
    indicated = revised.value("select weighted_change from rate_indications where coverage = 'damage'")
    assert (damage[2], damage[4], damage[6]) == (f"{indicated:+.1%}", "aim at +3.0%", "+3.0%")
    changes = (
        prices[["technical_premium", "commercial_premium", "renewal_premium"]].sum() / prices.current_premium.sum()
    )
    assert [total[3], total[5], total[6]] == [f"{each - 1:+.1%}" for each in changes]

    bills = prices.groupby("contract_id")[["current_premium", "renewal_premium"]].sum()
    assert f"{(bills.renewal_premium > bills.current_premium + 0.005).sum():,} of 4,000 bills" in opening
    assert {row[0] for row in rows_of(page, "Whole bills at renewal")} >= {"down 10% to 25%", "10% to 25% more"}
    own = prices[prices.coverage == "damage"]
    assert rows_of(page, "Renewal against current premiums")[1][4:] == [
        "+3.0%",
        *(f"{(sign * (own.renewal_premium - own.current_premium) > 0.005).sum():,}" for sign in (-1, 1)),
    ]


def test_no_warning_for_the_committee_names_a_table_a_setting_a_row_or_a_contract():
    tables = {path.stem for path in project.source_files() if "_" in path.stem}
    for code, (kind, topic) in PLACES.items():
        if kind in ("warning", "rejected") and topic != "monitoring":
            sentence = committee.NOTES.get(code, SENTENCES[code]) or ""
            assert "_" not in re.sub(r"{.*?}", "", sentence) and not any(f" {name}" in sentence for name in tables)
            assert not re.search(r"{(contract|row|table|more)\b|contracts, such as", sentence), code


def test_warnings_come_in_the_order_of_the_money_at_stake(demo, case_book, run, tmp_path):
    for book in (demo, case_book):
        opening = report_of(book, run, tmp_path).read_text().split("</section>")[0]
        stakes = [float(each.replace(",", "")) for each in re.findall(r"About ([\d,]+) is at stake", opening)]
        assert len(stakes) > 1 and stakes == sorted(stakes, reverse=True)
    worth = demo.value("select amount from rejection_reasons where input = 'claims' and fate = 'rejected'")
    assert demo.value("select max(stake) from build_notes where topic = 'claims'") == round(worth)


def test_the_committees_workbook_is_small_names_no_contract_and_quotes(revised, run, tmp_path):
    run("export", revised.path, "-o", path := tmp_path / "committee.xlsx", "--committee")
    with zipfile.ZipFile(path) as archive:
        assert not re.search(r">C\d{4}<", archive.read("xl/sharedStrings.xml").decode())
    written = openpyxl.load_workbook(path)
    shown = [sheet.title for sheet in written if sheet.sheet_state == "visible"]
    assert shown == ["Summary", "Indication", "Impact", "Rates 1 damage", "Rates 2 glass", "Rates 3 theft", "Quote"]
    assert path.stat().st_size < 500_000
    stored = dict(row[:2] for row in openpyxl.load_workbook(path, data_only=True)["Quote"].values)["Total premium"]
    written.save(path)
    workbook = calculated(path)
    assert dict(row[:2] for row in workbook["Quote"].values)["Total premium"] == pytest.approx(stored)
    rates = {row[0]: row[1:5] for row in reversed(list(workbook["Rates 1 damage"].values))}
    assert (rates["city"][0], rates["city"][3]) == (pytest.approx(1.32), "a first step")
    assert "fast cars, by {{ judgement }}" in [row[6] for row in workbook["Summary"].values]


def test_the_sign_off_prints_alone_with_every_edit_and_every_rate(revised, run, tmp_path):
    with opened(report_of(revised, run, tmp_path), "#section-15") as page:
        (tmp_path / "filed.pdf").write_bytes(page.printed())
        assert page.errors == []
    if not shutil.which("pdftotext"):
        pytest.skip("needs pdftotext")
    text = subprocess.run(["pdftotext", "-layout", tmp_path / "filed.pdf", "-"], capture_output=True, text=True).stdout
    assert "For the committee" not in text and "Approved by" in text and "9. Signatures" in text
    assert all(reason in text for reason in revised.column("select distinct reason from applied_edits"))
    rates = revised.column("select relativity from selected_rates where factor is not null and relativity <> 1")
    assert [each for each in rates if f"{each:.4f}" not in text] == []


def test_the_term_that_stands_in_for_a_control_is_found(modelled):
    """Men have three fast cars in four and women one, and a fast car has three claims for one."""
    cars = [("man", "fast")] * 3 + [("man", "slow"), ("woman", "fast")] + [("woman", "slow")] * 3
    policies = pd.DataFrame(cars * 400, columns=["sex", "power"]).assign(colour=np.repeat(["red", "blue"], 1600))
    policies = policies.assign(claim_count=np.where(policies.power == "fast", 3, 1))
    models = modelled(
        "folds=2",
        "credibility_method=none",
        factors="sex,power,colour",
        policies=policies.assign(claim_amount=100.0 * policies.claim_count),
        assumptions={"factor_rules": "factor,role\nsex,control"},
    )
    found = models.rows("control_proxies", "term, average_premium, proxy_effect", "where level = 'man'")
    assert {term: own for term, *own in found} == {
        "power": pytest.approx([250, 0.25], rel=0.01),
        "colour": pytest.approx([250, 0], rel=0.01),
        "experience rating": pytest.approx([250, 0], rel=0.01),
    }
