"""dbt in a process of its own, which takes and gives lines of JSON.

dbt keeps its database open, and changes the logging and the threads of the process that it runs in. A notebook must
not be left with any of that. It also loads here while the inputs are being read.
"""

import json
import os
import queue
import subprocess
import sys
import threading
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict
from pathlib import Path
from typing import IO, Any, NoReturn

from ratehouse.books.project import Vars
from ratehouse.building.dbt_runs import Dbt, Follow, without_dbt_settings
from ratehouse.building.graph import Graph, Node
from ratehouse.errors import BadInput, BuildFailure, is_machine_fault
from ratehouse.system import process


class DbtProcess:
    def __init__(self, orders: IO[str], answers: IO[str], errors: Path) -> None:
        self.orders, self.answers, self.errors = orders, answers, errors

    def parse(self, profile: dict[str, object], variables: Vars) -> tuple[Graph, str]:
        """The project's graph, and the path of dbt's log."""
        nodes, log = self._ask([profile, variables], lambda name: None)
        return {name: Node(**node) for name, node in nodes.items()}, log

    def build(self, names: Collection[str], follow: Follow) -> None:
        self._ask(list(names), follow)

    def _ask(self, order: object, follow: Follow) -> Any:
        with suppress(OSError):
            print(json.dumps(order), file=self.orders, flush=True)
        for kind, content in map(json.loads, self.answers):
            if kind == "done":
                return content
            if kind != "step":
                raise (BadInput if kind == "BadInput" else BuildFailure)(content)
            follow(content)
        cause = self.errors.read_text("utf-8", "replace")[-2000:]
        cause = cause or "dbt was killed. The machine may be short of memory."
        raise BuildFailure(f"The build failed, and nothing was published.\n{cause}")


@contextmanager
def dbt_process(folder: Path) -> Iterator[DbtProcess]:
    """It works in `folder`, so that staged files go by plain names and no user's path passes through Jinja."""
    environment = without_dbt_settings(dict(os.environ)) | {"PYTHONUTF8": "1"}
    environment["PYTHONPATH"] = os.pathsep.join(os.path.abspath(path) for path in sys.path if path)
    # The package may have been found in the working directory, whose other files must not hide a library.
    program = f"import sys; sys.path.append({str(Path(__file__).parents[2])!r}); from {__name__} import serve; serve()"
    with (folder / "errors.txt").open("w") as errors:
        child = subprocess.Popen(
            [sys.executable, "-c", program],
            cwd=folder,
            env=environment,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=errors,
            text=True,
        )
    assert child.stdin and child.stdout
    try:
        yield DbtProcess(child.stdin, child.stdout, folder / "errors.txt")
    finally:
        with suppress(OSError):
            child.stdin.close()
        # On Windows the child may be only a launcher, and dbt's own process must let go of its files first.
        with suppress(subprocess.TimeoutExpired):
            child.wait(10 if sys.platform == "win32" else 0)
        child.kill()
        child.wait()
        child.stdout.close()


def serve() -> None:
    """Parses, and then builds once."""
    answers, lock = os.fdopen(os.dup(sys.stdout.fileno()), "w"), threading.Lock()
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    orders: queue.Queue[Any] = queue.Queue()
    # On Windows a library that loads looks at the standard input, and waits for ever behind a thread that reads it.
    listened = os.fdopen(os.dup(sys.stdin.fileno()))
    os.dup2(os.open(os.devnull, os.O_RDONLY), sys.stdin.fileno())
    threading.Thread(target=_listen, args=[listened, orders], daemon=True).start()
    process.prepare(needs_pandas=False)
    import dbt.cli.main  # noqa: F401
    import duckdb

    def answer(kind: str, content: object) -> None:
        with lock:
            print(json.dumps([kind, content]), file=answers, flush=True)

    try:
        profile, variables = orders.get()
        runner = Dbt(Path.cwd(), profile, variables)
        answer("done", [{name: asdict(node) for name, node in runner.graph.items()}, str(runner.log)])
        runner.build(orders.get(), lambda name: answer("step", name))
        # With the same options, this is the database that dbt still has open.
        duckdb.connect(profile["path"], config=profile["config_options"]).execute("checkpoint")
        answer("done", None)
    except (BadInput, BuildFailure) as error:
        answer(type(error).__name__, str(error))
    except Exception as error:
        if not is_machine_fault(error):
            raise
        answer("BuildFailure", f"The build failed, and nothing was published.\n{error}")


def _listen(listened: IO[str], orders: queue.Queue[Any]) -> NoReturn:
    """The input closes if the caller is killed, and the build must not outlive it."""
    for line in listened:
        orders.put(json.loads(line))
    os._exit(1)
