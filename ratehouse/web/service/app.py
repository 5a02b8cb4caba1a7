"""The service's routes. Nothing of a request is ever logged."""

import json
import math
import secrets
import sys
import traceback
from collections.abc import Awaitable, Callable
from functools import lru_cache
from typing import Any

import msgspec
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import HTMLResponse, JSONResponse, Response
from starlette.routing import Route

from ratehouse.warehouse import Row
from ratehouse.warehouse.tariff_files.risks import Refusal
from ratehouse.web.service import description, is_loopback
from ratehouse.web.service.description import LARGEST_BODY, MOST_EXPLAINED, OPTIONS
from ratehouse.web.service.tariffs import Tariffs, quotes

# A longer request is priced in a thread, so that it holds up no other.
MOST_ROWS_AT_ONCE = 20
Headers = dict[bytes, bytes]


def application(tariffs: Tariffs, key: str | None) -> Starlette:
    bearer = f"Bearer {key}".encode()

    def guarded(answer: Callable[[Request, Headers], Awaitable[Response]]) -> Callable[[Request], Awaitable[Response]]:
        async def checked(request: Request) -> Response:
            headers = dict(request.scope["headers"])
            if key and not secrets.compare_digest(headers.get(b"authorization", b""), bearer):
                return _refusal(401, "Authorization", "needs the key, after Bearer", **{"WWW-Authenticate": "Bearer"})
            # A page elsewhere can point a name of its own at this machine.
            if not key and not _is_local(headers.get(b"host", b"localhost")):
                return _refusal(403, "Host", "must be this machine, since the service has no key")
            try:
                return await answer(request, headers)
            except Exception as error:
                # Its message could hold a prospect's data.
                print(type(error).__name__, *traceback.format_tb(error.__traceback__), sep="\n", file=sys.stderr)
                return _refusal(500, "service", "failed on this request")

        return checked

    async def quote(request: Request, headers: Headers) -> Response:
        options = dict(request.query_params) if request.scope["query_string"] else {}
        for name, value in options.items():
            if value not in OPTIONS.get(name, ()):
                return _refusal(400, name, f"is not {' or '.join(OPTIONS.get(name, ['an option']))}")
        if (body := await _body(request, int(headers.get(b"content-length", 0)))) is None:
            return _refusal(413, "body", f"is over {LARGEST_BODY:,} bytes", Connection="close")
        try:
            rows = _parsed(body)
        except (ValueError, RecursionError):
            return _refusal(400, "body", "is not JSON")
        if not isinstance(rows, list):
            return _refusal(422, "body", "is not a JSON list of rows")
        if (explains := options.get("explain") == "true") and len(rows) > MOST_EXPLAINED:
            return _refusal(422, "explain", f"is for up to {MOST_EXPLAINED} rows")
        asked = (tariffs.served, rows, options.get("unknown_levels") == "average", explains)
        try:
            found = await run_in_threadpool(quotes, *asked) if explains or rows[MOST_ROWS_AT_ONCE:] else quotes(*asked)
        except Refusal as refusal:
            return _refusal(422, refusal.field, refusal.cause, refusal.row)
        return Response(_written(found), media_type="application/json")

    async def health(request: Request) -> Response:
        served = [{name: each.document[name] for name in ("hash", "effective_date")} for each in tariffs.served]
        return JSONResponse({"status": "ok", "tariffs": served, "refused_files": len(tariffs.refusals)})

    async def openapi(request: Request, headers: Headers) -> Response:
        return JSONResponse(description.openapi(tariffs.served, bool(key)))

    async def page(request: Request, headers: Headers) -> Response:
        policy = {"Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'"}
        return HTMLResponse(description.page(description.openapi(tariffs.served, bool(key))), headers=policy)

    async def no_route(request: Request, error: Any) -> Response:
        return _refusal(error.status_code, "route", "is none of those in /openapi.json", **(error.headers or {}))

    routes = [Route("/quote", guarded(quote), methods=["POST"]), Route("/health", health)]
    routes += [Route("/openapi.json", guarded(openapi)), Route("/docs", guarded(page))]
    return Starlette(routes=routes, exception_handlers={HTTPException: no_route})


@lru_cache(maxsize=16)
def _is_local(header: bytes) -> bool:
    host = header.decode("latin-1")
    name = host[1:].partition("]")[0] if host.startswith("[") else host.partition(":")[0]
    return is_loopback(name.lower())


async def _body(request: Request, length: int) -> bytes | None:
    """None if it is too large, which is known before the rest is read."""
    if length > LARGEST_BODY:
        return None
    body = b""
    while len(body) <= LARGEST_BODY:
        message = await request.receive()
        body += message.get("body", b"")
        if not message.get("more_body"):
            break
    return body if len(body) <= LARGEST_BODY else None


def _parsed(body: bytes) -> Any:
    """The slower reader also takes UTF-16, a byte order mark, and bad values that are then refused by their field."""
    try:
        return msgspec.json.decode(body)
    except ValueError:
        return json.loads(body)


def _written(found: list[Row]) -> bytes:
    """msgspec would write a figure that is not finite as null, which stands for one that the tariff lacks."""
    if not all(math.isfinite(each) for quote in found for each in quote.values() if isinstance(each, float)):
        raise ValueError("A figure is not finite.")
    return msgspec.json.encode(found)


def _refusal(status: int, field: str, cause: str, row: int | None = None, /, **headers: str) -> Response:
    text = json.dumps({"row": row, "field": field[:200], "cause": cause[:2000]})
    return Response(text, status, headers, "application/json")
