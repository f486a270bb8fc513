"""python -m benchmarks.browser times the explorer's frames in headless Chromium with no GPU."""

import tempfile
from pathlib import Path

import numpy as np
from playwright.sync_api import Browser, Page

import ca_widgets as caw
from benchmarks.data import dense_table
from tests.browser.chromium import chromium

_FRAMES = 600
#: Rows, columns and the screen's pixel density.
_CASES = [(100_000, 20, 1), (100_000, 20, 2), (249_980, 20, 1)]

# Counts the canvases painted, and notes the end of the frame that first shows all three.
_WATCH = """
const put = CanvasRenderingContext2D.prototype.putImageData, canvases = new Set();
window.paints = 0;
CanvasRenderingContext2D.prototype.putImageData = function (...given) {
  paints++;
  if (!canvases.has(this.canvas) && canvases.add(this.canvas).size === 3) {
    requestAnimationFrame(() => setTimeout(() => { window.painted = performance.now(); }));
  }
  return put.apply(this, given);
};
addEventListener("pointerdown", (event) => { window.pressed = event; }, true);
"""

# A driver's mouse cannot promise one move in every frame, so the page makes the moves itself.
_RUN = """([frames, dragging]) => new Promise((done) => {
  const times = [], before = paints;
  const frame = (now) => {
    if (times.push(now) > frames) return done([times, paints - before]);
    if (dragging) {
      const turn = times.length / 20;
      pressed.target.dispatchEvent(new PointerEvent("pointermove", {
        bubbles: true, buttons: 1, pointerId: pressed.pointerId,
        clientX: pressed.clientX + 60 * Math.cos(turn),
        clientY: pressed.clientY + 60 * Math.sin(turn),
      }));
    }
    requestAnimationFrame(frame);
  };
  requestAnimationFrame(frame);
})"""


def _frames(page: Page, dragging: bool) -> np.ndarray:
    """The median and the 95th percentile of the time between frames, in milliseconds."""
    times, paints = page.evaluate(_RUN, [_FRAMES, dragging])
    if dragging and paints < 3 * _FRAMES:
        raise RuntimeError(f"Three panes were painted {paints} times in {_FRAMES} frames.")
    return np.percentile(np.diff(times), [50, 95])


def _measure(browser: Browser, path: Path, density: int) -> list[str]:
    size = {"width": 920, "height": 760}
    with browser.new_context(viewport=size, device_scale_factor=density) as context:
        page = context.new_page()
        page.add_init_script(_WATCH)
        page.goto(path.as_uri())
        page.wait_for_timeout(3000)
        first = page.evaluate("painted - performance.getEntriesByType('navigation')[0].responseEnd")
        idle = _frames(page, dragging=False)
        page.get_by_role("button", name="Column c3", exact=True).hover(force=True)
        page.mouse.down()
        drag = _frames(page, dragging=True)
    ratios = [f"{a:.1f} ms, {a / b:.2f}×" for a, b in zip(drag, idle, strict=True)]
    return [f"{idle[0]:.1f} ms", *ratios, f"{first / 1000:.2f} s"]


def main() -> None:
    with chromium() as browser, tempfile.TemporaryDirectory() as folder:
        print(f"Chromium {browser.version}\n")
        print("| Table | Pixel density | Idle frame | Median | 95th percentile | First paint |")
        print("|---" * 6 + "|")
        for rows, columns, density in _CASES:
            path = Path(folder, "map.html")
            caw.explore(dense_table(rows, columns)).save_html(path)
            cells = [f"{rows:,} × {columns}", str(density), *_measure(browser, path, density)]
            print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
