"""Settings for a process that runs one command and ends."""

import atexit
import gc
import signal
import sys
import threading
from types import FrameType
from typing import NoReturn

# A library that is interrupted may raise an error of its own in place of KeyboardInterrupt.
stopped = threading.Event()


class _WithoutPandas:
    """Where pandas is installed, DuckDB and Arrow spend most of a second importing it, and never use it."""

    def find_spec(self, name: str, *rest: object) -> None:
        if name == "pandas":
            raise ModuleNotFoundError(name, name=name)


def prepare(needs_pandas: bool) -> None:
    # dbt makes millions of objects that live as long as the process, and collecting them is wasted work.
    gc.set_threshold(200_000, 20, 20)
    atexit.register(gc.freeze)
    if not needs_pandas:
        sys.meta_path.insert(0, _WithoutPandas())
    signal.signal(signal.SIGTERM, _stop)
    if signal.getsignal(signal.SIGINT) is not signal.SIG_IGN:
        signal.signal(signal.SIGINT, _stop)
    if hasattr(sys.stdout, "reconfigure"):
        # A terminal shows what it can; a file or a pipe gets all the text.
        sys.stdout.reconfigure(encoding=None if sys.stdout.isatty() else "utf-8", errors="backslashreplace")


def allow_pandas() -> None:
    """For the few kinds of file that need it."""
    sys.meta_path[:] = [each for each in sys.meta_path if not isinstance(each, _WithoutPandas)]


def _stop(number: int, frame: FrameType | None) -> NoReturn:
    stopped.set()
    raise KeyboardInterrupt
