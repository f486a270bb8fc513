import shutil
from contextlib import contextmanager

from playwright.sync_api import sync_playwright

FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    # Some hosts ask for fonts from the web. Nothing in a test may leave this machine.
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


def on_path():
    return shutil.which("chromium") or shutil.which("chromium-browser")


@contextmanager
def chromium():
    """The Chromium on PATH, or else Playwright's. With neither, it raises."""
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=on_path(), args=FLAGS)
