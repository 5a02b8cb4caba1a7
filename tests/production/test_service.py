"""The quoting service, on the loopback address."""

import json
import os
import shutil
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import httpx
import pandas as pd
import pytest

import ratehouse
from tests.production import prospects
from tests.production.test_tariff_file import resealed

RISK = {"born": "1990-05-05", "second_born": None, "zone": "city", "power": 90, "weight": 1000, "postcode": "13001"}
KEY = "a key of twenty signs"


@pytest.fixture
def tariff(revised, exported, tmp_path):
    return Path(shutil.copy(exported(revised), tmp_path / "tariff.json"))


@pytest.fixture
def client(tariff):
    with (
        ratehouse.open(tariff).serve() as running,
        httpx.Client(base_url=running.url, trust_env=False, timeout=60) as own,
    ):
        yield own


def with_fee(tariff, path, day=None, keeps_its_quotes=False):
    """One more of fee is one more of each total."""
    document = json.loads(tariff.read_bytes())
    document["effective_date"] = day or document["effective_date"]
    for coverage in document["coverages"]:
        coverage["fee"] += 1
    for test in [] if keeps_its_quotes else document["test_quotes"]:
        for price in test.get("prices", []):
            price["total_premium"] += 1
    # Ages would move with the first day.
    document["test_quotes"] = [each for each in document["test_quotes"] if not (day and "born" in each["rows"][0])]
    return resealed(document, path)


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def test_it_prices_as_quote_does_and_names_its_tariff(client, revised, tariff):
    risks = prospects.of_revised()
    quotes = pd.DataFrame(client.post("/quote", json=prospects.as_rows(risks)).json())
    prospects.assert_priced_as(revised, risks, quotes)
    assert (
        set(quotes.tariff_hash)
        == {json.loads(tariff.read_bytes())["hash"]}
        == {client.get("/health").json()["tariffs"][0]["hash"]}
    )


def test_it_averages_and_flags_as_quote_does(client, revised):
    risks = [RISK | {"zone": "moon"}, RISK | {"postcode": "99000"}, RISK | {"power": 9000}]
    quotes = pd.DataFrame(client.post("/quote?unknown_levels=average", json=risks).json())
    with pytest.warns(UserWarning, match="far outside") as caught:
        right = ratehouse.open(revised.path).quote(pd.DataFrame(risks), unknown_levels="average")
    assert caught.pop(UserWarning).filename == __file__
    assert quotes.total_premium.to_numpy() == pytest.approx(right.total_premium.to_numpy(), rel=1e-9)
    for flag in ("unknown_levels", "unusual_numbers"):
        assert quotes[flag].fillna("").tolist() == right[flag].fillna("").tolist() != [""] * 9


def test_an_explanation_adds_up_to_its_price(client):
    for quote in client.post("/quote?explain=true", json=[RISK, RISK | {"zone": "rural", "vehicles": 3}]).json():
        assert sum(line["amount"] for line in quote["explanation"]) == pytest.approx(quote["total_premium"], rel=1e-9)


def test_a_bad_request_names_its_field_and_reaches_no_log(client, capfd):
    for change, field, cause in [
        ({"zone": "Secret Street"}, "zone", "is not a known level. Known: city, rural, town"),
        ({"born": "Secret Street"}, "born", "is not a date"),
        ({"born": "2031-01-01"}, "born", "would make first_age negative"),
        ({"power": [1]}, "power", "is neither text nor a number"),
        ({"vehicles": -2}, "vehicles", "cannot be negative"),
        ({"vehicle": 2}, "vehicle", 'Did you mean "vehicles"'),
        ({"coverage": "boat"}, "coverage", "has no tariff"),
        ({"year": 2024, "coverage": "damage"}, "exposure", "needs its vehicle-years"),
    ]:
        answer = client.post("/quote", json=[RISK, RISK | change])
        assert (answer.status_code, answer.json()["row"], answer.json()["field"]) == (422, 2, field)
        assert cause in answer.json()["cause"]
    assert client.post("/quote", json=[{"zone": "city"}]).json()["cause"].startswith("is missing")
    assert client.post("/quote", content=b"[Secret").status_code == 400
    assert client.post("/quote", json=[RISK], headers={"Host": "elsewhere.test"}).status_code == 403
    assert "Secret" not in "".join(capfd.readouterr())


def test_names_are_matched_as_a_files_headers_are_and_other_encodings_are_read(client):
    (right, *_) = client.post("/quote", json=[RISK | {"vehicles": 3, "contract_id": "A"}] * 2).json()
    loose = {name.upper().replace("_", " "): value for name, value in RISK.items()}
    rows = [loose | {"Vehicle Count": 3, "Contract ID": "A", "colour": ["red"]}] * 2
    for encoding in ("utf-8", "utf-8-sig", "utf-16"):
        assert client.post("/quote", content=json.dumps(rows).encode(encoding)).json()[0] == right
    assert right["vehicles"] == 6
    twins = [RISK | {"coverage": "glass", "contract_id": 10**25 + each} for each in (0, 1)]
    assert [each["contract_id"][-1] for each in client.post("/quote", json=twins).json()] == ["0", "1"]


def test_a_figure_that_overflows_is_never_sent(client):
    risk = RISK | {"contract_id": "A", "coverage": "damage"}
    past = risk | {"year": 2024, "exposure": 1e-300, "claim_count": 1e14}
    assert client.post("/quote", json=[risk, past]).status_code == 500


def test_a_large_body_is_refused_before_it_is_sent(client):
    with socket.create_connection(("127.0.0.1", client.base_url.port), timeout=30) as connection:
        connection.sendall(b"POST /quote HTTP/1.1\r\nHost: localhost\r\nContent-Length: 1000001\r\n\r\n")
        assert connection.recv(100).startswith(b"HTTP/1.1 413")
    assert client.post("/quote", content=iter([b" " * 500_000, b" " * 500_000, b"[]"])).status_code == 413


def test_other_machines_need_a_key(tariff, run, monkeypatch):
    monkeypatch.delenv("RATEHOUSE_KEY", raising=False)
    assert "needs a key" in run("serve", tariff, "--host", "0.0.0.0", status=2)
    with ratehouse.open(tariff).serve(key=KEY) as running, httpx.Client(base_url=running.url, trust_env=False) as own:
        asked = [own.post("/quote", json=[RISK], headers={"Authorization": f"Bearer {each}"}) for each in ("no", KEY)]
        assert [each.status_code for each in [*asked, own.get("/docs"), own.get("/health")]] == [401, 200, 401, 200]


def test_it_switches_only_to_a_file_that_passes_and_drops_no_request(client, tariff, run, tmp_path):
    dearer, wrong = with_fee(tariff, tmp_path / "a.json"), with_fee(tariff, tmp_path / "b.json", keeps_its_quotes=True)
    assert "test quote 1 has a total_premium" in run("serve", wrong, "--port", "0", status=2)
    (first, *_), seen = client.post("/quote", json=[RISK]).json(), []

    def keep_asking():
        while not seen or seen[-1]["tariff_hash"] == first["tariff_hash"]:
            seen.append(client.post("/quote", json=[RISK]).raise_for_status().json()[0])

    with ThreadPoolExecutor() as pool:
        asking = [pool.submit(keep_asking) for _ in range(2)]
        os.replace(wrong, tariff)
        try:
            wait_until(lambda: client.get("/health").json()["refused_files"] == 1)
        finally:
            tariff.write_bytes(dearer.read_bytes())
        for each in asking:
            each.result()
    prices = {(each["tariff_hash"], round(each["total_premium"] - first["total_premium"], 6)) for each in seen}
    assert prices == {(first["tariff_hash"], 0), (json.loads(dearer.read_bytes())["hash"], 1)}


def test_the_day_chooses_among_tariffs(tariff, run, tmp_path):
    later = with_fee(tariff, tmp_path / "later.json", "2025-07-01")
    assert "both start on" in run("serve", tariff, shutil.copy(tariff, tmp_path / "twin.json"), status=2)
    with ratehouse.open(later).serve(tariff) as running, httpx.Client(base_url=running.url, trust_env=False) as own:
        risks = [
            RISK | {"coverage": "glass", "effective_date": day} for day in ("2025-06-30", "2025-07-01", "2024-12-31")
        ]
        old, new = own.post("/quote", json=risks[:2]).json()
        assert (
            new["total_premium"] - old["total_premium"] == pytest.approx(1) and new["tariff_hash"] != old["tariff_hash"]
        )
        assert "no tariff is in force" in own.post("/quote", json=risks).json()["cause"]


def test_its_description_has_the_tariffs_own_levels(client):
    body = client.get("/openapi.json").json()["paths"]["/quote"]["post"]["requestBody"]["content"]["application/json"]
    assert body["schema"]["items"]["properties"]["zone"]["enum"] == ["city", "rural", "town"]
    assert (
        client.post("/quote", json=body["example"]).status_code == 200
        and "city, rural, town" in client.get("/docs").text
    )


@pytest.mark.slow
def test_schemathesis_finds_no_fault(client, tmp_path):
    """A row can fit the schema and have no price, and a number may come as text, so two of its checks do not apply."""
    command = [Path(sys.executable).with_name("schemathesis"), "run", f"{client.base_url}/openapi.json", "--seed", "1"]
    command += ["--max-examples", "60", "--exclude-checks", "positive_data_acceptance,negative_data_rejection"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, env=os.environ | {"NO_PROXY": "*"})
    assert done.returncode == 0, done.stdout[-3000:]
