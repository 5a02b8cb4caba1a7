"""The editor's routes. Every one needs the token, and answers only its own page on this machine."""

import json
import secrets
from collections.abc import Awaitable, Callable
from importlib.resources import files
from typing import Any

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.middleware import Middleware
from starlette.middleware.base import BaseHTTPMiddleware
from starlette.requests import Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Route

from ratehouse.errors import BadInput
from ratehouse.web.editor.preview import Refused
from ratehouse.web.editor.session import Conflict, Session
from ratehouse.web.running import LOOPBACK

PAGES = {"": "text/html", "editor.css": "text/css", "editor.js": "text/javascript", "charts.js": "text/javascript"}
POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:"
HEADERS = {
    "Content-Security-Policy": f"{POLICY}; frame-ancestors 'none'; base-uri 'none'; form-action 'none'",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
    "X-Content-Type-Options": "nosniff",
}


def application(session: Session, port: int) -> tuple[Starlette, str]:
    token, hosts = secrets.token_urlsafe(24), {f"{LOOPBACK}:{port}", f"localhost:{port}"}
    actions: dict[str, Callable[[dict[str, Any]], None]] = {
        "change": lambda given: session.change(given.get("decisions")),
        "undo": lambda given: session.move(-1),
        "redo": lambda given: session.move(1),
        "save": lambda given: session.save(),
        "read": lambda given: session.read_again(),
    }

    async def guard(request: Request, answer: Callable[[Request], Awaitable[Response]]) -> Response:
        host = request.headers.get("host")
        if host not in hosts or request.headers.get("origin", f"http://{host}") != f"http://{host}":
            return _refusal(403, "The editor answers only its own page.")
        if not secrets.compare_digest(request.query_params.get("token", "").encode(), token.encode()):
            return _refusal(403, "Open the address that `ratehouse edit` printed, with its token.")
        response = await answer(request)
        response.headers.update(HEADERS)
        return response

    def page(request: Request) -> Response:
        name = request.url.path[1:]
        text = files(__package__).joinpath("page", name or "editor.html").read_text(encoding="utf-8")
        return Response(text.replace("?token=TOKEN", f"?token={token}"), media_type=PAGES[name])

    def act(request: Request, given: dict[str, Any] | None) -> Response:
        with session.lock:
            try:
                if given is not None:
                    if given.get("revision") != session.revision:
                        raise Conflict("The work was changed in another tab. This one now shows it, so try again.")
                    actions[request.url.path[1:]](given)
            except (Refused, Conflict, BadInput) as error:
                return _refusal(409 if isinstance(error, Conflict) else 422, *error.args)
            except OSError as error:
                return _refusal(507, f"{error.filename or session.folder}: {error.strerror}.")
            return JSONResponse(session.state(*map(request.query_params.get, ("coverage", "term"))))

    async def post(request: Request) -> Response:
        try:
            given = dict(json.loads(await request.body()))
            json.dumps(given, ensure_ascii=False, allow_nan=False).encode()
        except (ValueError, TypeError, RecursionError):
            return _refusal(400, "The request is not a JSON object.")
        return await run_in_threadpool(act, request, given)

    routes = [Route(f"/{name}", page) for name in PAGES] + [Route("/state", lambda request: act(request, None))]
    routes += [Route(f"/{name}", post, methods=["POST"]) for name in actions]
    return Starlette(routes=routes, middleware=[Middleware(BaseHTTPMiddleware, dispatch=guard)]), f"/?token={token}"


def _refusal(status: int, *problems: str) -> Response:
    return JSONResponse({"problems": problems}, status)
