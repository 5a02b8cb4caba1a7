"""A web application on a socket, in a thread of its own."""

import html
import socket
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from importlib.util import find_spec
from typing import Any, Self

from ratehouse.errors import BadInput

LOOPBACK = "127.0.0.1"


def require_extra() -> None:
    if not all(map(find_spec, ("msgspec", "starlette", "uvicorn"))):
        raise BadInput("This needs a web server. Install it with pip install 'ratehouse[web]'.")


class Running:
    """`application` is given the port, and returns the application and the path of its first page."""

    def __init__(self, application: Callable[[int], tuple[Any, str]], port: int, host: str = LOOPBACK) -> None:
        import uvicorn

        try:
            bound = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
        except (OSError, OverflowError) as error:
            raise BadInput(f"--port: {port} cannot be used on {host}. {getattr(error, 'strerror', '') or ''}") from None
        # Without it, the body of an answer waits for the receipt of its headers.
        bound.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.stopped = threading.Event()
        self.port = bound.getsockname()[1]
        app, path = application(self.port)
        self.url = f"http://{f'[{host}]' if ':' in host else host}:{self.port}{path}"
        # An access log would hold the token, or a prospect's data.
        config = uvicorn.Config(app, access_log=False, log_level="error", lifespan="off", server_header=False)
        self._server = uvicorn.Server(config)
        self._thread = threading.Thread(target=self._server.run, args=([bound],), daemon=True)
        self._thread.start()
        while self._thread.is_alive() and not self._server.started:
            time.sleep(0.01)

    def __repr__(self) -> str:
        return self.url

    def _repr_html_(self) -> str:
        return f'<a href="{html.escape(self.url)}" target="_blank" rel="noopener noreferrer">Open the page</a>'

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.stop()

    def stop(self) -> None:
        """It first answers the requests that it has taken."""
        self._server.should_exit = True
        self._thread.join()
        self.stopped.set()

    def wait(self) -> None:
        """Until Ctrl+C."""
        with suppress(KeyboardInterrupt):
            while self._thread.is_alive():
                time.sleep(0.2)
        self.stop()
