"""A page in headless Chromium, driven through its debugging pipe, so that no port is opened."""

import base64
import json
import os
import shutil
import subprocess
import time
from contextlib import contextmanager

import pytest

# No name resolves, so that the browser's own calls go nowhere either.
FLAGS = ["--headless", "--disable-gpu", "--no-first-run", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
FLAGS += ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--window-size=1100,900"]
KEY_CODES = {"Tab": 9, "Enter": 13, "End": 35, "Home": 36, "ArrowLeft": 37, "ArrowUp": 38, "ArrowRight": 39}
KEY_CODES |= {"ArrowDown": 40}
MODIFIERS = {"Control": 2, "Shift": 8}


class Page:
    def __init__(self, browser):
        self.browser, self.unread, self.events, self.session = browser, b"", [], {}
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **target)
        for domain in ("Page", "Runtime", "Network", "Log"):
            self.call(f"{domain}.enable")

    def read(self):
        while b"\0" not in self.unread:
            assert (more := self.browser.stdout.read1()), "Chromium has stopped"
            self.unread += more
        message, self.unread = self.unread.split(b"\0", 1)
        self.events.append(json.loads(message))
        return self.events[-1]

    def call(self, method, **parameters):
        self.browser.stdin.write(json.dumps({"id": 1, "method": method, "params": parameters, **self.session}).encode())
        self.browser.stdin.write(b"\0")
        self.browser.stdin.flush()
        while "id" not in (message := self.read()):
            pass
        return message["result"]

    def value(self, expression):
        return self.call("Runtime.evaluate", expression=expression, returnByValue=True)["result"].get("value")

    def press(self, *keys):
        """Such as `Tab`, `c` or `Shift ArrowRight`."""
        for *held, key in map(str.split, keys):
            event = {"key": key, "windowsVirtualKeyCode": KEY_CODES.get(key) or ord(key.upper())}
            event["modifiers"] = sum(MODIFIERS[each] for each in held)
            self.call("Input.dispatchKeyEvent", type="keyDown", **event, **{"text": "\r"} if key == "Enter" else {})
            self.call("Input.dispatchKeyEvent", type="keyUp", **event)

    def type(self, text):
        self.call("Input.insertText", text=text)

    def drag(self, start, end):
        for kind, (x, y) in (("mousePressed", start), ("mouseMoved", end), ("mouseReleased", end)):
            self.call("Input.dispatchMouseEvent", type=kind, x=x, y=y, button="left", buttons=1, clickCount=1)

    def wait_for(self, expression):
        for _ in range(3000):
            if self.value(f"!!({expression})"):
                return
            time.sleep(0.02)
        raise AssertionError(f"never true: {expression}")

    def picture(self):
        return base64.b64decode(self.call("Page.captureScreenshot")["data"])

    def printed(self):
        return base64.b64decode(self.call("Page.printToPDF", preferCSSPageSize=True)["data"])

    def seen(self, *methods):
        return [event["params"] for event in self.events if event.get("method") in methods]

    @property
    def errors(self):
        return self.seen("Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Log.entryAdded")

    @property
    def requests(self):
        return [each["request"]["url"] for each in self.seen("Network.requestWillBeSent")]


def opened(path, fragment=""):
    return visited(path.as_uri() + fragment, path.parent, "window.show")


@contextmanager
def visited(url, folder, ready):
    if not shutil.which("chromium"):
        pytest.skip("needs Chromium")
    flags = [*FLAGS, f"--user-data-dir={folder / 'profile'}", *["--no-sandbox"] * (os.geteuid() == 0)]
    # Chromium reads its orders from file 3, and answers on file 4.
    command = ["sh", "-c", 'exec timeout 300 chromium --remote-debugging-pipe "$@" 3<&0 4>&1 >&2', "sh", *flags]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as browser:
        try:
            page = Page(browser)
            page.call("Page.navigate", url=url)
            while not page.seen("Page.loadEventFired"):
                page.read()
            page.wait_for(ready)
            yield page
        finally:
            browser.terminate()


def report_of(book, run, folder):
    run("report", book.path, "-o", folder / "report.html")
    assert (folder / "report.html").stat().st_size < 10_000_000
    return folder / "report.html"
