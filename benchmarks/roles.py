"""python -m benchmarks.roles times a change of role in JupyterLab, from the pointer to the screen.

The yardstick is a bare anywidget in the same notebook, whose kernel only sends a number back. The
survey is of 8,403 people's hobbies: Husson, Lê and Pagès, via R's `FactoMineR`.
"""

import tempfile
from pathlib import Path

import numpy as np
from playwright.sync_api import Locator

from benchmarks.markdown import print_table
from tests.browser.chromium import chromium
from tests.browser.lab import Notebook
from tests.browser.servers import jupyter

_SURVEY = Path(__file__).with_name("hobbies.csv.gz").resolve()
_WARM_UP, _TURNS = 2, 30

_BARE = '''
import anywidget, traitlets

class Bare(anywidget.AnyWidget):
    _esm = """export default {render({model, el}) {
      el.innerHTML = "<select><option>0<option>1</select><output>0</output>";
      el.firstChild.onchange = () => {
        model.set("asked", model.get("asked") + 1);
        model.save_changes();
      };
      model.on("change:answer", () => { el.lastChild.textContent = model.get("answer"); });
    }}"""
    asked = traitlets.Int().tag(sync=True)
    answer = traitlets.Int().tag(sync=True)

bare = Bare()
traitlets.dlink((bare, "asked"), (bare, "answer"))
bare
'''

# Chooses the other of the first two options, and times it to the end of the frame with the reply.
_TIME = """(select, watched) => new Promise((done) => {
  const shown = select.closest(".jp-OutputArea").querySelector(watched), before = shown.textContent;
  const watch = new MutationObserver(() => {
    if (shown.textContent === before) return;
    watch.disconnect();
    requestAnimationFrame(() => setTimeout(() => done(performance.now() - start)));
  });
  watch.observe(shown, {subtree: true, childList: true, characterData: true});
  select.selectedIndex = 1 - select.selectedIndex;
  const start = performance.now();
  select.dispatchEvent(new Event("change", {bubbles: true}));
})"""


def _milliseconds(select: Locator, watched: str) -> float:
    select.page.wait_for_timeout(700)  # Until the points have stopped moving.
    return float(select.evaluate(_TIME, watched))


def main() -> None:
    with (
        chromium() as browser,
        tempfile.TemporaryDirectory() as folder,
        jupyter(Path(folder)) as server,
    ):
        lab = Notebook(browser, server, "roles.ipynb", ["import ca_widgets as caw"])
        lab.page.emulate_media(reduced_motion="no-preference")
        lab.run_all()
        bare = lab.run(_BARE).locator("select")
        role = lab.run(f"caw.explore({str(_SURVEY)!r})").get_by_label("Role of Age", exact=True)
        times = [
            (_milliseconds(bare, "output"), _milliseconds(role, ".caw-summary"))
            for _ in range(_WARM_UP + _TURNS)
        ]
        lab.close()
    trip, change = np.median(times[_WARM_UP:], axis=0)
    row = [f"{trip:.1f} ms", f"{change:.0f} ms", f"{change / trip:.1f}×"]
    print_table(["Bare round trip", "Change of role", "Ratio"], [row])


if __name__ == "__main__":
    main()
