"""python -m scripts.record makes the three drags in a browser, and writes docs/drag.gif."""

import io
import tempfile
from itertools import pairwise
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw
from playwright.sync_api import Page

import ca_widgets as caw
from tests.browser.actions import button, centre, next_frame, place
from tests.browser.chromium import chromium

_OUTPUT = Path(__file__).parents[1] / "docs" / "drag.gif"
#: The outline of a mouse pointer, in pixels.
_POINTER = np.array([(0, 0), (0, 17), (4, 13), (7, 20), (10, 19), (7, 12), (12, 12)])
#: For each drag, the point to hold and the pixels, right and down, that the pointer visits in turn.
_ROUTES = {
    "Revise": ("Row Anthropology", [(0, 0), (150, -110), (270, -130)]),
    "What if": ("Row Anthropology", [(0, 0), (20, -15), (270, -130)]),
    "Turn": ("Row Economics", [(0, 0), (-6, -14), (-30, -12)]),
}
_FRAMES_PER_LEG = 12


class Recording:
    def __init__(self, page: Page) -> None:
        self.page, self.box = page, page.locator(".caw").bounding_box()
        self.frames: list[Image.Image] = []
        self.times: list[int] = []

    def add_frame(self, at: np.ndarray, milliseconds: int) -> None:
        assert self.box
        self.page.mouse.move(*at)
        next_frame(self.page)
        frame = Image.open(io.BytesIO(self.page.screenshot(clip=self.box))).convert("RGB")
        # A screenshot has no pointer in it.
        corners = _POINTER + at - (self.box["x"], self.box["y"])
        ImageDraw.Draw(frame).polygon(corners.ravel().tolist(), "black", "white")
        self.frames.append(frame)
        self.times.append(milliseconds)

    def add_drag(self, name: str) -> None:
        page, (point, route) = self.page, _ROUTES[name]
        button(page, name).click()
        self.add_frame(centre(button(page, name)) + np.array([0, 6]), 1200)
        start = place(page, point)
        page.mouse.move(*start)
        page.mouse.down()
        self.add_frame(start, 500)
        for here, there in pairwise(np.array(route)):
            for step in range(1, _FRAMES_PER_LEG + 1):
                part = (1 - np.cos(np.pi * step / _FRAMES_PER_LEG)) / 2
                pause = 1600 if step == _FRAMES_PER_LEG else 60
                self.add_frame(start + here + part * (there - here), pause)
        page.keyboard.press("Escape")
        page.mouse.up()


def main() -> None:
    with chromium() as browser, tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "map.html")
        caw.explore(caw.datasets.doctorates()).save_html(path)
        page = browser.new_page(viewport={"width": 980, "height": 820}, reduced_motion="reduce")
        page.goto(path.as_uri())
        page.locator(".caw-point").first.wait_for()
        recording = Recording(page)
        for name in _ROUTES:
            recording.add_drag(name)

    frames, times = recording.frames, recording.times
    # A reader that shows no animation shows the first frame, so that one is in mid-drag.
    first = _FRAMES_PER_LEG + 1
    # With one palette for all, the file need only hold what changes.
    strip = Image.fromarray(np.vstack(frames)).quantize(255, Image.Quantize.MEDIANCUT)
    width, height = frames[0].size
    frames = [strip.crop((0, n * height, width, (n + 1) * height)) for n in range(len(frames))]
    frames, times = frames[first:] + frames[:first], times[first:] + times[:first]
    frames[0].save(_OUTPUT, save_all=True, append_images=frames[1:], duration=times, loop=0)


if __name__ == "__main__":
    main()
