"""A page of Chromium, driven by the DevTools protocol rather than by Playwright.

Playwright has the browser copy every websocket frame to it as text. For a large map, that takes as
much CPU time as the rest of the browser's work.
"""

import json
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any
from urllib.request import urlopen

import websocket
from playwright.sync_api import sync_playwright

from tests.browser.chromium import FLAGS, on_path


class Page:
    def __init__(self, socket: websocket.WebSocket) -> None:
        self._socket = socket

    def send(self, method: str, **params: Any) -> Any:
        self._socket.send(json.dumps({"id": 0, "method": method, "params": params}))
        while "id" not in (reply := json.loads(self._socket.recv())):
            pass
        if "error" in reply or "exceptionDetails" in reply["result"]:
            raise RuntimeError(reply)
        return reply["result"]

    def evaluate(self, function: str, argument: Any = None) -> Any:
        call = f"({function})({json.dumps(argument)})"
        reply = self.send("Runtime.evaluate", expression=call, awaitPromise=True)
        return reply["result"].get("value")


@contextmanager
def page_at(url: str) -> Iterator[Page]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        own = ["--headless", "--no-sandbox", "--window-size=1340,1500", "--remote-debugging-port=0"]
        command = [_executable(), *FLAGS, *own, f"--user-data-dir={profile}", "about:blank"]
        with subprocess.Popen(command, stderr=subprocess.DEVNULL) as browser:
            try:
                while not (address := _address(Path(profile) / "DevToolsActivePort")):
                    if browser.poll() is not None:
                        raise RuntimeError("Chromium did not start.")
                    time.sleep(0.1)
                with closing(websocket.create_connection(address, suppress_origin=True)) as socket:
                    page = Page(socket)
                    page.send("Emulation.setFocusEmulationEnabled", enabled=True)
                    page.send("Page.navigate", url=url)
                    yield page
            finally:
                browser.terminate()


def _executable() -> str:
    with sync_playwright() as playwright:
        return on_path() or playwright.chromium.executable_path


def _address(port_file: Path) -> str | None:
    """The websocket address of the browser's page, or `None` while it is starting."""
    if not (port_file.exists() and (written := port_file.read_text().split())):
        return None
    with urlopen(f"http://127.0.0.1:{written[0]}/json") as reply:
        pages = [each for each in json.load(reply) if each["type"] == "page"]
    return pages[0]["webSocketDebuggerUrl"] if pages else None
