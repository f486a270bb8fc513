"""python -m benchmarks.first_map times a cell in JupyterLab, from running it to seeing its widget.

Each round starts a new kernel for each cell in turn. The ratios are to a cell that imports pandas,
scipy.linalg and anywidget and shows a bare widget. `--against FOLDER` also times the package of
another checkout, whose front end must be built.
"""

import argparse
import os
import tempfile
from contextlib import closing
from pathlib import Path

import numpy as np

from tests.browser.chromium import chromium
from tests.browser.lab import Notebook
from tests.browser.servers import jupyter

_ROOT = Path(__file__).resolve().parents[1]
_AGAIN = 3
_BARE = """import anywidget, pandas, scipy.linalg
class Bare(anywidget.AnyWidget):
    _esm = "export default {render({el}) { el.innerHTML = '<p class=bare>Here</p>' }}"
Bare()"""
_OURS = "import ca_widgets as caw\ncaw."
_LARGE = """import ca_widgets as caw
from benchmarks.data import dense_table
table = dense_table(100_000, 20)"""
#: For each case: what the kernel runs beforehand, the cell, and what shows that it is drawn.
_CASES = {
    "A bare widget": ("", _BARE, ".bare"),
    "`explore`": ("", _OURS + "explore(caw.datasets.doctorates())", ".caw-point"),
    "`steps`": ("", _OURS + "steps(caw.datasets.students())", ".caw td"),
    "`steps`, at the map": ("", _OURS + "steps(caw.datasets.students(), 6)", ".caw-point"),
    "`triangle`": ("", _OURS + "triangle(caw.datasets.smoking().iloc[:, :3])", ".caw svg text"),
    "`explore`, 100,000 × 20": (_LARGE, "caw.explore(table)", ".caw-point"),
}

_RESTART = """async (source) => {
  const {content, sessionContext} = window.jupyterapp.shell.currentWidget;
  content.activeCell.model.sharedModel.setSource(source);
  await sessionContext.restartKernel();
  await sessionContext.session.kernel.requestExecute({code: "", silent: true}).done;
}"""
# The time runs to the end of the frame that first holds the drawing.
_TIME = """async (drawn) => {
  const {commands, shell} = window.jupyterapp, panel = shell.currentWidget;
  const frame = () => new Promise(requestAnimationFrame);
  await commands.execute("notebook:clear-all-cell-outputs");
  await new Promise((done) => setTimeout(done, 500));
  const start = performance.now(), running = commands.execute("notebook:run-cell");
  while (!panel.node.querySelector(drawn)) {
    if (performance.now() - start > 120_000) throw Error(panel.node.innerText);
    await frame();
  }
  await new Promise((done) => setTimeout(done));
  const taken = performance.now() - start;
  await running;
  return taken / 1000;
}"""


def _seconds(notebook: Notebook, root: Path, case: str) -> tuple[float, float]:
    """In a new kernel, and the median of the runs that follow."""
    before, cell, drawn = _CASES[case]
    notebook.page.evaluate(_RESTART, cell)
    notebook.do(f"import sys\nsys.path.insert(0, {str(root)!r})\n{before}")
    first, *again = (notebook.page.evaluate(_TIME, drawn) for _ in range(1 + _AGAIN))
    return first, float(np.median(again))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--against", type=Path, metavar="FOLDER")
    parser.add_argument("--only", default="", metavar="TEXT", help="the cases with this text")
    flags = parser.parse_args()
    bare, *ours = _CASES
    roots = [_ROOT, *([flags.against.resolve()] if flags.against else [])]
    runs = [(_ROOT, bare), *((root, case) for case in ours if flags.only in case for root in roots)]
    # An installed package has its bytecode. The round that is not counted writes it.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    with (
        tempfile.TemporaryDirectory() as folder,
        jupyter(Path(folder)) as server,
        chromium() as browser,
        closing(Notebook(browser, server, "timed.ipynb", [""])) as notebook,
    ):
        rounds = [[_seconds(notebook, *run) for run in runs] for _ in range(1 + flags.rounds)]
    times = np.median(rounds[1:], axis=0)
    print("| Cell | In a new kernel | Run again |\n|---|---|---|")
    for (root, case), pair in zip(runs, times, strict=True):
        cells = [f"{a:.2f} s, {a / b:.2f}×" for a, b in zip(pair, times[0], strict=True)]
        print(f"| {case}{f' ({root.name})' * (root != _ROOT)} | {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
