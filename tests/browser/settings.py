"""Circumstances in which a widget in JupyterLab must still work."""

from contextlib import contextmanager
from pathlib import Path

from tests.browser.actions import centre, next_frame, touch


@contextmanager
def looking(output, width, dark):
    """A cell of this width, on a page that calls itself dark or light."""
    theme = "(light) => { document.body.dataset.jpThemeLight = light }"
    output.locator(".caw").evaluate("(root, width) => { root.style.width = width + 'px' }", width)
    output.page.evaluate(theme, not dark)
    next_frame(output.page)
    try:
        yield
    finally:
        output.page.evaluate(theme, True)


@contextmanager
def busy_kernel(lab):
    """The kernel answers nothing until the block ends."""
    folder = lab.value("__import__('tempfile').mkdtemp(dir='.')")
    gate = Path(lab.value(f"__import__('os').path.abspath({folder!r})"))
    lab.start(f"import os, time\nwhile os.path.exists({str(gate)!r}): time.sleep(0.02)")
    try:
        yield
    finally:
        gate.rmdir()


@contextmanager
def fingers(page):
    """Gives a function that touches an element, and lifts there or at some other pixel."""
    session = page.context.new_cdp_session(page)

    def swipe(element, to=None):
        touch(page, (centre(element), centre(element) if to is None else to))

    session.send("Emulation.setTouchEmulationEnabled", {"enabled": True})
    try:
        yield swipe
    finally:
        session.send("Emulation.setTouchEmulationEnabled", {"enabled": False})
        session.detach()
