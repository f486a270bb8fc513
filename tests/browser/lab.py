"""A notebook in a real JupyterLab, with a second line to its kernel for reading values."""

import ast
import time
from pathlib import Path

import nbformat
from jupyter_client import BlockingKernelClient

from tests.browser.actions import errors_of

_PANEL = "window.jupyterapp.shell.currentWidget"


def write_notebook(path, cells):
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(each) for each in cells])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(notebook, path)


class Notebook:
    def __init__(self, browser, server, name, cells=None, app="lab"):
        """Opens the server's notebook of this name, which `cells` writes first."""
        if cells is not None:
            write_notebook(server.folder / name, cells)
        self.page = page = browser.new_page(
            viewport={"width": 1340, "height": 1500}, reduced_motion="reduce"
        )
        route = f"lab/workspaces/{Path(name).stem}/tree" if app == "lab" else "notebooks"
        page.goto(f"{server.url}/{route}/{name}?token={server.token}")
        kernel = f"window.jupyterapp && {_PANEL}?.sessionContext?.session?.kernel"
        page.wait_for_function(f"({kernel})?.status === 'idle'", timeout=120_000)
        # What JupyterLab logs as it starts is its own affair.
        self.errors = errors_of(page)
        file = f"kernel-{page.evaluate(f'({kernel}).id')}.json"
        self._client = BlockingKernelClient()
        self._client.load_connection_file(server.folder / ".jupyter_runtime_dir" / file)
        self._client.start_channels(iopub=False, stdin=False, hb=False, control=False)

    def command(self, name, **arguments):
        script = (
            "async ([name, given]) => { await window.jupyterapp.commands.execute(name, given) }"
        )
        self.page.evaluate(script, [name, arguments])

    def run_all(self):
        self.command("notebook:run-all-cells")

    def restart(self):
        """Restarts the kernel and clears the outputs, whose widgets have ended with it."""
        self.page.evaluate(f"async () => {{ await {_PANEL}.sessionContext.restartKernel() }}")
        self.command("notebook:clear-all-cell-outputs")
        self.page.wait_for_function(f"{_PANEL}.sessionContext.session.kernel.status === 'idle'")

    def run(self, source):
        """Runs a new last cell, and returns its output."""
        self.page.evaluate(
            f"""(source) => {{
                const notebook = {_PANEL}.content, cells = notebook.model.sharedModel;
                cells.addCell({{cell_type: "code", source}});
                notebook.activeCellIndex = cells.cells.length - 1;
            }}""",
            source,
        )
        self.command("notebook:run-cell")
        return self.page.locator(".jp-Cell").nth(self.cell_count - 1).locator(".jp-OutputArea")

    def reveal(self, text):
        """Scrolls to the first cell that holds this text. Cells far from view are not drawn."""
        self.page.evaluate(
            f"""async (text) => {{
                const notebook = {_PANEL}.content;
                const holds = (cell) => cell.model.sharedModel.source.includes(text);
                await notebook.scrollToItem(notebook.widgets.findIndex(holds), "start");
            }}""",
            text,
        )

    @property
    def cell_count(self):
        return self.page.evaluate(f"{_PANEL}.model.cells.length")

    def start(self, code):
        """Gives the kernel some work, and does not wait for it."""
        self._client.execute(code, silent=True)

    def value(self, expression, after=""):
        """The value of an expression in the kernel. Its repr must be a literal."""
        asked = {"value": f"_as_hex(({expression}))"}
        helper = "_as_hex = lambda value: repr(value).encode().hex()\n"
        reply = self._client.execute(
            helper + after, silent=True, user_expressions=asked, reply=True, timeout=60
        )["content"]
        result = reply.get("user_expressions", {}).get("value", reply)
        assert result["status"] == "ok", f"{result.get('ename')}: {result.get('evalue')}"
        return ast.literal_eval(bytes.fromhex(result["data"]["text/plain"][1:-1]).decode())

    def do(self, code):
        """Runs statements in the kernel, and waits for them."""
        self.value("None", after=code)

    def until(self, expression, expected=True):
        """Waits until an expression in the kernel has the expected value."""
        deadline = time.monotonic() + 20
        while (found := self.value(expression)) != expected:
            assert time.monotonic() < deadline, f"{expression} is {found!r}, not {expected!r}"
            self.page.wait_for_timeout(50)

    def reset(self):
        """Removes all cells but the first, and hands over the errors logged so far."""
        self.page.mouse.up()
        self.page.evaluate(f"{_PANEL}.model.sharedModel.deleteCellRange(1, {self.cell_count})")
        errors = self.errors.copy()
        self.errors.clear()
        return errors

    def close(self):
        self._client.stop_channels()
        self.page.evaluate(f"async () => {{ await {_PANEL}.sessionContext.shutdown() }}")
        self.page.context.close()
