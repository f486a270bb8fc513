"""python -m benchmarks.first_map times a cell in JupyterLab, from running it to seeing its widget.

Each round starts a new kernel for each cell in turn. The ratios are to a cell that imports pandas,
scipy.linalg and anywidget and shows a bare widget. `--against FOLDER` also times the package of
another checkout, whose front end must be built.
"""

import argparse
import os
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.devtools import Page, page_at
from benchmarks.markdown import print_table
from tests.browser.lab import write_notebook
from tests.browser.servers import jupyter

_ROOT = Path(__file__).resolve().parents[1]
_REPEATS = 3
_BARE = """import anywidget, pandas, scipy.linalg
class Bare(anywidget.AnyWidget):
    _esm = "export default {render({el}) { el.innerHTML = '<p class=bare>Here</p>' }}"
Bare()"""
_IMPORT = "import ca_widgets as caw\n"
_LARGE = """import ca_widgets as caw
from benchmarks.data import dense_table
table = dense_table(100_000, 20)"""
#: For each case: what the kernel runs beforehand, the cell, and what shows that it is drawn.
_CASES = {
    "A bare widget": ("", _BARE, ".bare"),
    "`explore`": ("", _IMPORT + "caw.explore(caw.datasets.doctorates())", ".caw-point"),
    "`steps`": ("", _IMPORT + "caw.steps(caw.datasets.students())", ".caw td"),
    "`steps`, at the map": ("", _IMPORT + "caw.steps(caw.datasets.students(), 6)", ".caw-point"),
    "`triangle`": (
        "",
        _IMPORT + "caw.triangle(caw.datasets.smoking().iloc[:, :3])",
        ".caw svg text",
    ),
    "`explore`, 100,000 × 20": (_LARGE, "caw.explore(table)", ".caw-point"),
}

_WAIT_FOR_KERNEL = """async () => {
  const kernel = () => window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel;
  while (kernel()?.status !== "idle") {
    if (performance.now() > 120_000) throw Error(document.body.innerText);
    await new Promise((done) => setTimeout(done, 100));
  }
}"""
_RESTART = """async ([code, source]) => {
  const {content, sessionContext} = window.jupyterapp.shell.currentWidget;
  content.activeCell.model.sharedModel.setSource(source);
  await sessionContext.restartKernel();
  const reply = await sessionContext.session.kernel.requestExecute({code, silent: true}).done;
  if (reply.content.status !== "ok") throw Error(reply.content.evalue);
}"""
# The time runs to the end of the frame that first holds the drawing. To look in every frame would
# keep the browser drawing while the kernel works.
_TIME_CELL = """async (drawn) => {
  const {commands, shell} = window.jupyterapp, {node} = shell.currentWidget;
  await commands.execute("notebook:clear-all-cell-outputs");
  await new Promise((done) => setTimeout(done, 500));
  const start = performance.now(), running = commands.execute("notebook:run-cell");
  let observer, limit;
  await new Promise((done, fail) => {
    observer = new MutationObserver(() => node.querySelector(drawn) && done());
    observer.observe(node, {childList: true, subtree: true});
    limit = setTimeout(() => fail(Error(node.innerText)), 120_000);
  });
  observer.disconnect();
  clearTimeout(limit);
  await new Promise(requestAnimationFrame);
  await new Promise((done) => setTimeout(done));
  const taken = performance.now() - start;
  await running;
  return taken / 1000;
}"""


def _seconds(page: Page, root: Path, case: str) -> tuple[float, float]:
    """In a new kernel, and the median of the runs that follow."""
    before, cell, drawn = _CASES[case]
    page.evaluate(_RESTART, [f"import sys\nsys.path.insert(0, {str(root)!r})\n{before}", cell])
    first, *again = (page.evaluate(_TIME_CELL, drawn) for _ in range(1 + _REPEATS))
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
    # An installed package has its bytecode. The first round writes it, and is not counted.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    with tempfile.TemporaryDirectory() as folder, jupyter(Path(folder)) as server:
        write_notebook(server.folder / "timed.ipynb", [""])
        with page_at(f"{server.url}/lab/tree/timed.ipynb?token={server.token}") as page:
            page.evaluate(_WAIT_FOR_KERNEL)
            rounds = [[_seconds(page, *run) for run in runs] for _ in range(1 + flags.rounds)]
    times = np.median(rounds[1:], axis=0)
    rows = []
    for (root, case), pair in zip(runs, times, strict=True):
        name = case if root == _ROOT else f"{case} ({root.name})"
        ratios = pair / times[0]
        rows.append([name, *(f"{s:.2f} s, {r:.2f}×" for s, r in zip(pair, ratios, strict=True))])
    print_table(["Cell", "In a new kernel", "Run again"], rows)


if __name__ == "__main__":
    main()
