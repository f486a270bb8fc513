"""python -m benchmarks.browser [drag ...] times frames in headless Chromium with no GPU."""

import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np
from playwright.sync_api import Browser, Page

import ca_widgets as caw
from benchmarks.data import dense_table
from benchmarks.markdown import Rows, print_table
from tests.browser.chromium import chromium

_FRAMES = 600


class Case(NamedTuple):
    drag: str
    rows: int
    columns: int
    #: What is dragged: "row", "column" or "background".
    held: str
    density: int = 1
    panes: tuple[str, ...] = ("fit", "profile", "residuals", "spin")


_CASES = [
    Case("revise", 100_000, 20, "row"),
    Case("revise", 100_000, 20, "column"),
    Case("revise", 100_000, 20, "column", density=2),
    Case("revise", 249_980, 20, "column"),
    Case("what_if", 200, 50, "row", panes=("fit", "profile")),
    Case("what_if", 200, 50, "column", panes=("fit", "profile")),
    Case("turn", 100_000, 20, "column"),
    Case("turn", 100_000, 20, "background"),
]

# Counts the canvases painted, and notes the end of the frame that first shows them all.
_COUNT_PAINTS = """
const put = CanvasRenderingContext2D.prototype.putImageData, canvases = new Set();
window.paints = 0;
CanvasRenderingContext2D.prototype.putImageData = function (...given) {
  paints++;
  if (!canvases.has(this.canvas) && canvases.add(this.canvas).size === window.expected) {
    requestAnimationFrame(() => setTimeout(() => { window.painted = performance.now(); }));
  }
  return put.apply(this, given);
};
addEventListener("pointerdown", (event) => { window.pressed = event; }, true);
"""

# A driver's mouse cannot promise one move in every frame, so the page makes the moves itself.
_TIME_FRAMES = """([frames, dragging]) => new Promise((done) => {
  const times = [], before = paints;
  let redrawn = 0;
  new MutationObserver(() => redrawn++).observe(
    document.querySelector(".caw-map .caw-surface"), {subtree: true, attributes: true});
  const frame = (now) => {
    if (times.push(now) > frames) return done([times, paints - before, redrawn]);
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
    times, paints, redrawn = page.evaluate(_TIME_FRAMES, [_FRAMES, dragging])
    if dragging and min(paints, redrawn) < 0.9 * _FRAMES:
        raise RuntimeError(
            f"In {_FRAMES} frames, canvases were painted {paints} times in all, and the map's "
            f"elements changed {redrawn} times."
        )
    return np.percentile(np.diff(times), [50, 95])


def _measure(browser: Browser, path: Path, case: Case) -> list[str]:
    size = {"width": 920, "height": 760}
    with browser.new_context(viewport=size, device_scale_factor=case.density) as context:
        page = context.new_page()
        canvases = 1 + len({"residuals", "spin"} & set(case.panes))
        page.add_init_script(f"window.expected = {canvases};{_COUNT_PAINTS}")
        page.goto(path.as_uri())
        page.wait_for_function("window.painted")
        page.wait_for_timeout(2000)
        first = page.evaluate("painted - performance.getEntriesByType('navigation')[0].responseEnd")
        idle = _frames(page, dragging=False)
        if case.held == "background":
            page.locator(".caw-map .caw-surface").hover(position={"x": 8, "y": 8}, force=True)
        else:
            page.locator('.caw-point[aria-pressed="true"]').hover(force=True)
        page.mouse.down()
        tools = context.new_cdp_session(page)
        tools.send("Performance.enable", {"timeDomain": "threadTicks"})
        drag = _frames(page, dragging=True)
        metrics = {m["name"]: m["value"] for m in tools.send("Performance.getMetrics")["metrics"]}
    ratios = [f"{a:.1f} ms, {a / b:.2f}×" for a, b in zip(drag, idle, strict=True)]
    work = 1000 * metrics["TaskDuration"] / _FRAMES
    return [f"{idle[0]:.1f} ms", *ratios, f"{work:.1f} ms", f"{first / 1000:.2f} s"]


def _rows(browser: Browser, path: Path, drags: list[str]) -> Rows:
    for case in _CASES:
        if drags and case.drag not in drags:
            continue
        result = caw.ca(dense_table(case.rows, case.columns))
        # A page of a large table holds the counts of the selected point alone.
        selection = {"rows": ["r3"]} if case.held == "row" else {"columns": ["c3"]}
        # A tilted plane takes every dimension to draw, and so is the slowest to turn.
        plane = result.plane(toward="r3") if case.drag == "turn" else None
        options = {"drag": case.drag, "selection": selection, "plane": plane, "panes": case.panes}
        caw.explore(result, **options).save_html(path)
        named = [case.drag, f"{case.rows:,} × {case.columns}", case.held, str(case.density)]
        yield named + _measure(browser, path, case)


def main() -> None:
    case = ["Drag", "Table", "Held", "Pixel density"]
    figures = ["Idle frame", "Median", "95th percentile", "CPU a frame", "First paint"]
    with chromium() as browser, tempfile.TemporaryDirectory() as folder:
        print(f"Chromium {browser.version}\n")
        print_table(case + figures, _rows(browser, Path(folder, "map.html"), sys.argv[1:]))


if __name__ == "__main__":
    main()
