"""python -m scripts.record drags a point in a real browser, and writes the README's recording."""

import io
import tempfile
from itertools import pairwise
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw

import ca_widgets as caw
from tests.browser.actions import next_frame, place
from tests.browser.chromium import chromium

_OUTPUT = Path(__file__).parents[1] / "docs" / "drag.gif"
#: The outline of a mouse pointer, in pixels.
_POINTER = np.array([(0, 0), (0, 17), (4, 13), (7, 20), (10, 19), (7, 12), (12, 12)])
#: Pixels right and down from the point's start, which the pointer visits in turn.
_ROUTE = np.array([(0, 0), (-10, 20), (85, -85), (200, -125), (70, 75), (0, 0)])
_FRAMES_PER_LEG = 12


def main() -> None:
    frames, times = [], []
    with chromium() as browser, tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "map.html")
        caw.explore(caw.datasets.doctorates()).save_html(path)
        page = browser.new_page(viewport={"width": 980, "height": 820})
        page.goto(path.as_uri())
        start, widget = place(page, "Row Anthropology"), page.locator(".caw")
        box = widget.bounding_box()

        def add_frame(at: np.ndarray, milliseconds: int) -> None:
            page.mouse.move(*at)
            next_frame(page)
            frame = Image.open(io.BytesIO(widget.screenshot())).convert("RGB")
            # A screenshot has no pointer in it.
            corners = _POINTER + at - (box["x"], box["y"])
            ImageDraw.Draw(frame).polygon(corners.ravel().tolist(), "black", "white")
            frames.append(frame)
            times.append(milliseconds)

        page.mouse.move(*start)
        page.mouse.down()
        add_frame(start, 1500)
        for here, there in pairwise(_ROUTE):
            for step in range(1, _FRAMES_PER_LEG + 1):
                part = (1 - np.cos(np.pi * step / _FRAMES_PER_LEG)) / 2
                pause = 1800 if step == _FRAMES_PER_LEG else 60
                add_frame(start + here + part * (there - here), pause)

    # A reader that shows no animation shows the first frame, so that one is in mid-drag.
    first = 2 * _FRAMES_PER_LEG
    # With one palette for all, the file need only hold what changes.
    strip = Image.fromarray(np.vstack(frames)).quantize(255, Image.Quantize.MEDIANCUT)
    width, height = frames[0].size
    frames = [strip.crop((0, n * height, width, (n + 1) * height)) for n in range(len(frames))]
    frames, times = frames[first:] + frames[:first], times[first:] + times[:first]
    frames[0].save(_OUTPUT, save_all=True, append_images=frames[1:], duration=times, loop=0)


if __name__ == "__main__":
    main()
