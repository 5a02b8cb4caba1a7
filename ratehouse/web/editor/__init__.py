"""The editor: a page on which the tariff is edited by eye. It saves assumptions, and never the warehouse."""

import webbrowser
from pathlib import Path

from ratehouse.web.running import Running, require_extra


def start(path: Path, folder: Path | None, port: int, opens_browser: bool) -> Running:
    require_extra()
    from ratehouse.web.editor.app import application
    from ratehouse.web.editor.session import Session

    session = Session(path, folder)
    running = Running(lambda port: application(session, port), port)
    if opens_browser:
        webbrowser.open(running.url)
    return running
