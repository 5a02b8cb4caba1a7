"""A tariff in production: from its file, over HTTP and on PostgreSQL."""

import asyncio
import json
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import pandas as pd
import sqlalchemy

import ratehouse
from benchmarks.measures import Result, against, duration
from benchmarks.peers import tuned_lightgbm
from benchmarks.private_motor import MILLION, built, factors_of
from tests.postgres_server import postgres_server

REQUESTS, CONNECTIONS, PROSPECTS = 100_000, 8, 10_000
# The service, with one more route that does nothing.
SERVER = """
import sys
from pathlib import Path
from starlette.responses import Response
from ratehouse.web.running import Running
from ratehouse.web.service import app, tariffs

async def empty(request):
    return Response()

served = app.application(tariffs.Tariffs([Path(sys.argv[1])]), None)
served.add_route("/empty", empty, methods=["POST"])
running = Running(lambda port: (served, ""), 0)
print(running.port, flush=True)
running.wait()
"""


def production(data: Path, folder: Path) -> Iterator[Result]:
    book, tariff = data / "retail/belgium", folder / "belgium.json"
    if not (folder / "belgium.duckdb").exists():
        built(book, folder)
    ratehouse.open(folder / "belgium.duckdb").export(tariff)
    fitting, factors = pd.read_parquet(book / "policies.parquet"), factors_of(book)
    risks = fitting.sample(MILLION, replace=True, random_state=1, ignore_index=True)

    theirs = tuned_lightgbm(fitting, risks, factors, "frequency").predicting
    ours = seconds_of(lambda: ratehouse.open(tariff).quote(risks[factors]))
    work = "A million risks of `belgium` from `tariff.json`, as a frame"
    yield Result("production", [work, duration(ours), against("the `predict` of a tuned LightGBM", ours, theirs)])
    yield over_http(tariff, json.loads(risks[factors][:5000].to_json(orient="records")))
    yield on_postgres(tariff, risks[factors][: 10 * PROSPECTS])


def seconds_of(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def over_http(tariff: Path, risks: list[dict]) -> Result:
    """The two routes take turns, and get the same bodies."""
    with subprocess.Popen([sys.executable, "-c", SERVER, tariff], stdout=subprocess.PIPE) as server:
        try:
            port, bodies = int(server.stdout.readline()), [json.dumps([risk]).encode() for risk in risks]
            turns = [
                [asyncio.run(asked(port, route, bodies, REQUESTS // 5)) for route in ("quote", "empty")]
                for _ in range(5)
            ]
        finally:
            server.terminate()
    (ours, errors), (theirs, _) = np.sum(turns, axis=0)
    work = f"{REQUESTS:,} single quotes over HTTP, with {errors:.0f} errors"
    rates = f"{theirs / ours:.2f} × the requests a second of an empty route "
    rates += f"({REQUESTS / ours:,.0f} to {REQUESTS / theirs:,.0f})"
    return Result("production", [work, duration(ours), rates])


async def asked(port: int, route: str, bodies: list[bytes], count: int) -> tuple[float, int]:
    """The seconds and the errors. The client is bare, so that it takes little of the machine."""
    head = b"POST /%b HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Type: application/json\r\nContent-Length: %d\r\n\r\n%b"
    requests = [head % (route.encode(), len(body), body) for body in bodies]

    async def in_turn(first: int) -> int:
        (reader, writer), errors = await asyncio.open_connection("127.0.0.1", port), 0
        for number in range(first, count, CONNECTIONS):
            writer.write(requests[number % len(requests)])
            headers = await reader.readuntil(b"\r\n\r\n")
            await reader.readexactly(int(headers.split(b"content-length: ")[1].split(b"\r")[0]))
            errors += not headers.startswith(b"HTTP/1.1 200")
        writer.close()
        return errors

    start = time.perf_counter()
    errors = await asyncio.gather(*map(in_turn, range(CONNECTIONS)))
    return time.perf_counter() - start, sum(errors)


def on_postgres(tariff: Path, risks: pd.DataFrame) -> Result:
    ratehouse.open(tariff).export(script := tariff.with_suffix(".sql"), dialect="postgres")
    query, seconds = "select count(total_premium), sum(bill_premium) from prospect_prices", []
    with postgres_server() as url, sqlalchemy.create_engine(url, isolation_level="AUTOCOMMIT").connect() as connection:
        for start, end in ((0, PROSPECTS), (PROSPECTS, len(risks))):
            risks[start:end].to_sql("prospects", connection, index_label="contract_id", if_exists="append")
            connection.connection.execute(script.read_text(encoding="utf-8") + "analyze prospects")
            assert connection.exec_driver_sql(query).scalar() == end
            seconds.append(statistics.median(seconds_of(lambda: connection.exec_driver_sql(query)) for _ in range(3)))
    work = f"The exported SQL on PostgreSQL, for {len(risks):,} prospects"
    return Result("production", [work, duration(seconds[1]), against("a tenth of them", seconds[1], seconds[0])])
