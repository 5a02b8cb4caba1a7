"""The quoting service."""

import ipaddress
import os
from collections.abc import Sequence
from pathlib import Path

from ratehouse.errors import BadInput
from ratehouse.web.running import Running, require_extra

KEY_VARIABLE, SHORTEST_KEY = "RATEHOUSE_KEY", 16


def start(paths: Sequence[Path], port: int, host: str, key: str | None) -> Running:
    require_extra()
    key = key or os.environ.get(KEY_VARIABLE) or None
    if not key and not is_loopback(host):
        raise BadInput(f"--host {host}: other machines could reach it, so it needs a key. Put one in {KEY_VARIABLE}.")
    if key and len(key) < SHORTEST_KEY:
        raise BadInput(f"{KEY_VARIABLE}: needs at least {SHORTEST_KEY} characters.")
    from ratehouse.web.service.app import application
    from ratehouse.web.service.tariffs import Tariffs

    tariffs = Tariffs(paths)
    running = Running(lambda port: (application(tariffs, key), ""), port, host)
    tariffs.watch(running.stopped)
    return running


def is_loopback(host: str) -> bool:
    try:
        return host == "localhost" or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False
