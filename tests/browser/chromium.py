"""Drives headless Chromium through its DevTools protocol, over pipes. $CHROMIUM overrides the program on PATH."""

from __future__ import annotations

import base64
import json
import os
import select
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

# Only there to end a hang.
TIMEOUT = 120
FLAGS = (
    "--headless",
    "--remote-debugging-pipe",
    "--hide-scrollbars",
    "--no-first-run",
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    # It would ignore clicks on links that come much faster than a person's.
    "--disable-ipc-flooding-protection",
)


class BrowserError(Exception):
    pass


class Tab:
    """One tab of a browser that reads `requests` and writes `replies`. Each message is JSON that ends in a zero."""

    def __init__(self, requests: IO[bytes], replies: IO[bytes]) -> None:
        self._requests = requests
        self._replies = replies
        self._unread = b""
        self._events: set[str] = set()
        self._calls = 0
        self._session: dict[str, str] = {}
        target = self.call("Target.createTarget", url="about:blank")["targetId"]
        self._session = {"sessionId": self.call("Target.attachToTarget", targetId=target, flatten=True)["sessionId"]}
        self.call("Page.enable")

    def _receive(self) -> Any:
        while b"\0" not in self._unread:
            if not select.select([self._replies], [], [], TIMEOUT)[0]:
                raise BrowserError("Chromium does not answer")
            if not (more := os.read(self._replies.fileno(), 1 << 20)):
                raise BrowserError("Chromium has ended")
            self._unread += more
        text, _, self._unread = self._unread.partition(b"\0")
        message = json.loads(text)
        if "method" in message:
            self._events.add(message["method"])
        return message

    def call(self, method: str, **parameters: object) -> Any:
        self._calls += 1
        request = {"id": self._calls, "method": method, "params": parameters, **self._session}
        self._requests.write(json.dumps(request).encode() + b"\0")
        self._requests.flush()
        while (reply := self._receive()).get("id") != self._calls:
            pass
        if "error" in reply:
            raise BrowserError(f"{method}: {reply['error']}")
        return reply["result"]

    def open(self, file: Path) -> None:
        self._events.clear()
        if fault := self.call("Page.navigate", url=file.resolve().as_uri()).get("errorText"):
            raise BrowserError(f"{file}: {fault}")
        while "Page.loadEventFired" not in self._events:
            self._receive()

    def evaluate(self, script: str) -> Any:
        reply = self.call("Runtime.evaluate", expression=script, returnByValue=True)
        if "exceptionDetails" in reply:
            raise BrowserError(reply["result"].get("description", script))
        return reply["result"].get("value")

    def click(self, x: float, y: float) -> None:
        for kind in ("mousePressed", "mouseReleased"):
            self.call("Input.dispatchMouseEvent", type=kind, x=x, y=y, button="left", clickCount=1)

    def resize(self, width: int, height: int) -> None:
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=height, deviceScaleFactor=1, mobile=False)

    def picture(self, width: float, height: float) -> bytes:
        """The top left part of the page, as PNG."""
        clip = {"x": 0, "y": 0, "width": width, "height": height, "scale": 1}
        return base64.b64decode(self.call("Page.captureScreenshot", clip=clip, captureBeyondViewport=True)["data"])


@contextmanager
def new_tab(width: int, height: int) -> Iterator[Tab]:
    """A tab in a browser of its own, with an empty profile."""
    program = shutil.which(os.environ.get("CHROMIUM", "chromium"))
    if not program:
        raise BrowserError("chromium is not installed")
    # Its sandbox refuses to start as root.
    as_root = ["--no-sandbox"] if os.geteuid() == 0 else []
    with tempfile.TemporaryDirectory(prefix="parse-chromium-", ignore_cleanup_errors=True) as profile:
        # The protocol's pipes must be descriptors 3 and 4, which subprocess cannot arrange.
        plumbing = ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh"]
        command = [*plumbing, program, *FLAGS, *as_root, f"--user-data-dir={profile}"]
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as browser:
            assert browser.stdin and browser.stdout
            try:
                tab = Tab(browser.stdin, browser.stdout)
                tab.resize(width, height)
                yield tab
            finally:
                browser.terminate()
