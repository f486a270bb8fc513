"""python -m benchmarks.browser times the explorer's frames in headless Chromium with no GPU."""

import tempfile
from pathlib import Path

import numpy as np
from playwright.sync_api import Browser, Page

import ca_widgets as caw
from benchmarks.data import dense_table
from benchmarks.markdown import Rows, print_table
from tests.browser.chromium import chromium

_FRAMES = 600
#: Rows, columns, the set of the point that is dragged, and the screen's pixel density.
_CASES = [
    (100_000, 20, "rows", 1),
    (100_000, 20, "columns", 1),
    (100_000, 20, "columns", 2),
    (249_980, 20, "columns", 1),
]

# Counts the canvases painted, and notes the end of the frame that first shows all three.
_COUNT_PAINTS = """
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
_TIME_FRAMES = """([frames, dragging]) => new Promise((done) => {
  const times = [], before = paints;
  let profiles = 0;
  new MutationObserver(() => profiles++).observe(
    document.querySelector(".caw-profile tbody"), {subtree: true, attributeFilter: ["style"]});
  const frame = (now) => {
    if (times.push(now) > frames) return done([times, paints - before, profiles]);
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
    times, paints, profiles = page.evaluate(_TIME_FRAMES, [_FRAMES, dragging])
    if dragging and (paints < 3 * _FRAMES or profiles < _FRAMES):
        raise RuntimeError(
            f"In {_FRAMES} frames, three canvases were painted {paints} times in all, and the "
            f"implied counts were drawn {profiles} times."
        )
    return np.percentile(np.diff(times), [50, 95])


def _measure(browser: Browser, path: Path, density: int) -> list[str]:
    size = {"width": 920, "height": 760}
    with browser.new_context(viewport=size, device_scale_factor=density) as context:
        page = context.new_page()
        page.add_init_script(_COUNT_PAINTS)
        page.goto(path.as_uri())
        page.wait_for_timeout(3000)
        first = page.evaluate("painted - performance.getEntriesByType('navigation')[0].responseEnd")
        idle = _frames(page, dragging=False)
        page.locator('.caw-point[aria-pressed="true"]').hover(force=True)
        page.mouse.down()
        tools = context.new_cdp_session(page)
        tools.send("Performance.enable", {"timeDomain": "threadTicks"})
        drag = _frames(page, dragging=True)
        metrics = {m["name"]: m["value"] for m in tools.send("Performance.getMetrics")["metrics"]}
    ratios = [f"{a:.1f} ms, {a / b:.2f}×" for a, b in zip(drag, idle, strict=True)]
    work = 1000 * metrics["TaskDuration"] / _FRAMES
    return [f"{idle[0]:.1f} ms", *ratios, f"{work:.1f} ms", f"{first / 1000:.2f} s"]


def _rows(browser: Browser, path: Path) -> Rows:
    for rows, columns, side, density in _CASES:
        # A page of a large table holds the counts of the selected point alone.
        selection = {side: ["r3" if side == "rows" else "c3"]}
        caw.explore(dense_table(rows, columns), selection=selection).save_html(path)
        case = [f"{rows:,} × {columns}", f"A {side.removesuffix('s')}", str(density)]
        yield case + _measure(browser, path, density)


def main() -> None:
    case = ["Table", "Dragged", "Pixel density"]
    figures = ["Idle frame", "Median", "95th percentile", "CPU a frame", "First paint"]
    with chromium() as browser, tempfile.TemporaryDirectory() as folder:
        print(f"Chromium {browser.version}\n")
        print_table(case + figures, _rows(browser, Path(folder, "map.html")))


if __name__ == "__main__":
    main()
