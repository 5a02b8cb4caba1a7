"""The editor, over HTTP on the loopback address and in Chromium."""

import csv
import shutil

import httpx
import numpy as np
import pytest

import ratehouse
from ratehouse.web.editor.session import Session
from tests import revised_books
from tests.books import write
from tests.browser import visited

IDLE = "document.querySelector('#terms button') && !document.body.hasAttribute('aria-busy')"
SCRIPT = '<img src=x onerror="document.title=1">, "quoted" {{ 1 }}'
CAP = {"action": "cap", "coverage": "theft", "term": "zone", "value": "1.1", "reason": SCRIPT}


class Client:
    def __init__(self, editor):
        self.base, self.token = editor.url.split("/?token=")

    def call(self, route, status=200, **body):
        if body or route != "state":
            body = {"revision": self.call("state")["revision"]} | body
        answer = httpx.request(
            "POST" if body else "GET", f"{self.base}/{route}?token={self.token}", json=body or None, trust_env=False
        )
        assert answer.status_code == status, answer.text
        return answer.json()

    def add(self, edit, status=200):
        now = self.call("state")["decisions"]
        return self.call("change", status, decisions=now | {"tariff_edits": [*now["tariff_edits"], edit]})


@pytest.fixture
def folder(revised, tmp_path):
    return shutil.copytree(revised.path.with_suffix("") / "assumptions", tmp_path / "assumptions")


@pytest.fixture
def editor(revised, folder):
    with ratehouse.open(revised.path).edit(folder, open_browser=False) as running:
        yield running


def saved(folder, name="tariff_edits"):
    with (folder / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def assert_previews(session, book):
    """`book` was built with the session's decisions."""
    outcome, shown = session.outcome, session.state(None, None)["impact"]
    built = book.frame("from tariff_contracts order by contract_id, coverage")
    assert outcome.problems == []
    assert outcome.premiums == pytest.approx(built.renewal_premium.to_numpy(), rel=1e-7)
    assert outcome.commercial == pytest.approx(built.commercial_premium.to_numpy(), rel=1e-7)
    lost = book.column("select accuracy_lost from edit_subsidies where cut = 'overall' order by coverage")
    assert [each["accuracy_lost"] for each in shown["coverages"]] == pytest.approx(lost, abs=1e-9)
    losers = book.value("select count(*) from renewal_bills where renewal_premium > current_premium + 0.005")
    assert shown["losers"] == losers


def test_the_preview_of_a_books_own_decisions_is_the_book(revised, tmp_path):
    session = Session(revised.path, tmp_path)
    assert_previews(session, revised)
    query = "select subsidy_share from edit_subsidies where coverage = 'damage' and factor = 'zone' order by position"
    assert session.state("damage", "zone")["chart"]["subsidy"] == pytest.approx(revised.column(query), abs=1e-9)


@pytest.mark.slow
def test_what_is_saved_builds_into_what_was_previewed(demo, built, tmp_path):
    session = Session(demo.path, tmp_path)
    edits = [
        {"action": "merge", "term": "zone", "from_level": "city|suburb", "reason": "one market"},
        {"action": "floor", "coverage": "liability", "term": "experience", "value": 0.9, "reason": SCRIPT},
        {"action": "round", "value": 0.05, "reason": "print"},
    ]
    targets = [{"basis": "indicated"}, {"coverage": "glass", "basis": "change", "change": -0.02}]
    limits = {"max_increase": 0.2, "max_decrease": 0.25, "limits_apply_to": "coverage"}
    session.change({"tariff_edits": edits, "rate_targets": targets, "limits": limits})
    session.save()
    flags = session.state(None, None)["flags"].split()
    assert_previews(session, built(f"edited_{tmp_path.name}", lambda folder: [*flags, "--only", "tariff"], "demo"))


def test_it_answers_only_its_own_page_with_the_token(editor):
    client = Client(editor)
    own = f"{client.base}/state?token={client.token}"
    with httpx.Client(trust_env=False) as browser:
        assert editor.url.startswith("http://127.0.0.1:") and browser.get(own).status_code == 200
        refused = [
            browser.get(f"{client.base}/"),
            browser.get(f"{client.base}/state?token=é"),
            browser.get(own, headers={"Host": "other.example"}),
            browser.post(
                own.replace("state", "save"), json={"revision": 0}, headers={"Origin": "http://other.example"}
            ),
        ]
        assert [each.status_code for each in refused] == [403] * 4
        for body in (b"[1]", b"{", b'{"revision": 0, "decisions": NaN}', b'{"a": "\\ud800"}'):
            assert browser.post(own.replace("state", "change"), content=body).status_code == 400


@pytest.mark.parametrize(
    ("edit", "problem"),
    [
        (CAP | {"reason": " "}, "reason: is empty"),
        (CAP | {"value": "a lot"}, "is not a number"),
        (CAP | {"from_level": "moon"}, "matches nothing"),
        (CAP | {"coverage": "glass"}, "is held"),
        (CAP | {"action": "set", "term": "power_ratio", "from_level": "0.2", "value": "0.5"}, "no longer rising"),
    ],
)
def test_an_edit_that_the_build_would_refuse_is_refused(editor, edit, problem):
    assert problem in Client(editor).add(edit, 422)["problems"][0]


def test_a_file_that_changed_meanwhile_is_never_overwritten_and_no_work_is_lost(editor, folder, revised):
    client, before = Client(editor), revised.path.read_bytes()
    client.add(CAP)
    theirs = "action,term,value,reason,author\nround,,0.05,theirs,Pricing"
    write(folder, tariff_edits=theirs)
    assert "tariff_edits.csv changed meanwhile" in client.call("save", 409)["problems"][0]
    assert (folder / "tariff_edits.csv").read_text() == theirs + "\n"
    assert "another tab" in client.call("undo", 409, revision=0)["problems"][0]

    with ratehouse.open(revised.path).edit(folder, open_browser=False) as again:
        client = Client(again)
        assert client.call("state")["decisions"]["tariff_edits"][-1] == CAP
        client.call("save", 409)
        client.call("read")
        assert client.add(CAP)["can_undo"] and client.call("save")["is_saved"]
    assert [(row["reason"], row["author"]) for row in saved(folder)] == [("theirs", "Pricing"), (SCRIPT, "")]
    assert revised.path.read_bytes() == before


def test_it_saves_where_the_book_was_built_from_and_refuses_a_book_without_a_tariff(revised, run, tmp_path):
    assert Session(revised.path, None).folder == (revised.path.with_suffix("") / "assumptions").resolve()
    write(tmp_path, tariff_edits="action,reason\nbend,why")
    assert "row 1, action" in run("edit", revised.path, "--assumptions", tmp_path, "--no-browser", status=2)


def test_everything_works_from_the_keyboard(editor, folder, tmp_path):
    with visited(editor.url + "#coverage=theft&term=age", tmp_path, IDLE) as page:

        def then(*keys):
            page.press(*keys)
            page.wait_for(IDLE)

        while page.value("document.activeElement.id") != "chart":
            page.press("Tab")
        then("Home", "ArrowRight", "Shift ArrowRight", "Shift ArrowRight", "c")
        page.type("1.05")
        then("Enter")
        assert page.value("document.querySelector('dialog').open"), "an edit needs its reason"
        page.type(SCRIPT)
        then("Enter")
        page.wait_for("document.activeElement.id === 'chart'")
        then("End", "ArrowUp", "ArrowUp", "Enter")
        page.type("the oldest")
        then("Enter")
        then("Control z")
        assert page.value("document.querySelectorAll('#edits li').length") == 7
        then("Control y")
        then("Control s")
        assert SCRIPT in page.value("document.querySelector('#edits').textContent")
        assert page.value("document.title").startswith("Ratehouse") and page.errors == []
        assert all(url.startswith((Client(editor).base, "data:")) for url in page.requests)
    cap, raised = saved(folder)[-2:]
    assert list(cap.values()) == ["cap", "theft", "age", "19", "21", "1.05", SCRIPT]
    assert (raised["action"], raised["to_level"], raised["reason"]) == ("set", "", "the oldest")
    assert len(saved(folder, "rate_targets")) == len(revised_books.COVERAGES)


def test_a_point_is_dragged_a_target_is_tried_and_a_closed_tab_loses_nothing(editor, tmp_path):
    box = "document.querySelector('{}').getBoundingClientRect()"
    centre = "(({x, y, width, height}) => [x + width / 2, y + height / 2])(" + box + ")"
    url = editor.url + "#coverage=damage&term=zone"
    with visited(url, tmp_path, IDLE) as page:
        city, town = (np.array(page.value(centre.replace("{}", f'[data-row="{row}"]'))) for row in (0, 2))
        page.drag(city, [city[0], (city[1] + town[1]) / 2])
        assert float(page.value("document.querySelector('#value').value")) == pytest.approx((1.32 + 1) / 2, abs=0.01)
        page.type("half way")
        page.press("Enter")
        page.wait_for(IDLE)
        page.value("document.querySelector('#change-0').select()")
        page.value("document.querySelector('#change-0').focus()")
        page.type("40")
        page.press("Tab")
        page.wait_for("document.querySelector('#messages').textContent.includes('+40.0% cannot be met')")
        assert page.errors == []
    with visited(url, tmp_path / "again", IDLE) as page:
        assert "half way" in page.value("document.querySelector('#edits').textContent")
        assert page.value("document.querySelector('#change-0').value") == "40"


@pytest.mark.parametrize("name", ["ruled", "odd_names"])
def test_every_term_is_drawn_and_its_first_levels_can_be_edited(name, request, tmp_path):
    book = ratehouse.open(request.getfixturevalue(name).path)
    with book.edit(tmp_path, open_browser=False) as editor, visited(editor.url, tmp_path, IDLE) as page:
        terms = page.value("document.querySelectorAll('#terms button').length")
        for number in range(terms):
            page.value(f"document.querySelector('#term-{number}').click()")
            page.wait_for(IDLE)
            assert page.value("document.querySelectorAll('#chart rect, #chart circle').length") > 1
            page.value("document.querySelector('#chart').focus()")
            page.press("ArrowRight", "Shift ArrowRight", "c")
            page.type("50")
            page.press("Tab")
            page.type("a trial")
            page.press("Enter")
            page.wait_for(IDLE)
            assert page.value("document.querySelector('#refusal').textContent") == ""
        assert page.value("document.querySelectorAll('#edits li').length") == terms > 1 and page.errors == []
