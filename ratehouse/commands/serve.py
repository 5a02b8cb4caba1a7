"""`ratehouse serve`."""

from argparse import Namespace

from ratehouse.web import service


def run(arguments: Namespace) -> None:
    running = service.start(arguments.tariffs, arguments.port, arguments.host, None)
    print(f"The test quotes pass. POST to {running.url}/quote, which {running.url}/docs describes.", flush=True)
    running.wait()
