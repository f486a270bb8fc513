"""In each host, a drag moves the other set and reaches Python."""

from contextlib import closing

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.browser.actions import button, drag, errors_of
from tests.browser.lab import Notebook, write_notebook
from tests.browser.screen import places
from tests.browser.servers import serving

START = "import ca_widgets as caw\nw = caw.explore(caw.datasets.doctorates())\n"
ECHO = f"""{START}import ipywidgets
echo = ipywidgets.Label()
ipywidgets.dlink((w, "revision"), (echo, "value"), lambda now: f"Python has {{len(now.moves)}}")
ipywidgets.VBox([w, echo])
"""
MARIMO = """import marimo

app = marimo.App(width="medium")

@app.cell
def _():
    import marimo as mo
    import ca_widgets as caw
    w = caw.explore(caw.datasets.doctorates())
    get_revision, set_revision = mo.state(w.revision)
    w.observe(lambda change: set_revision(change["new"]), "revision")
    w
    return caw, get_revision, mo

@app.cell
def _(get_revision, mo):
    mo.md(f"Python has {len(get_revision().moves)}")
    return

@app.cell
def _(caw, mo):
    result = caw.ca(caw.datasets.smoking())
    for chart in (caw.plot.map(result), caw.plot.fit(result) | caw.plot.contributions(result)):
        mo.output.append(chart)
    return (result,)

@app.cell
def _(caw, result):
    caw.plot.residuals(result)
    return
"""


@pytest.fixture
def page(browser):
    size = {"width": 1200, "height": 1100}
    with browser.new_context(viewport=size, reduced_motion="reduce") as context:
        yield context.new_page()


def drags_reach_python(page):
    button(page, "Row Anthropology").wait_for(timeout=90_000)
    # What a host logs as it starts, such as a font that it cannot fetch, is its own affair.
    errors = errors_of(page)
    for count, name in enumerate(("Row Anthropology", "Row Physics"), 1):
        columns = places(page, "Column")
        drag(button(page, name), 50, -50, release=False)
        assert np.abs(places(page, "Column") - columns).max() > 3
        page.mouse.up()
        expect(page.get_by_text(f"Python has {count}")).to_be_visible()
    button(page, "Row Others").click()
    button(page, "Make Others supplementary").click()
    expect(button(page, "Make Others active")).to_be_visible()
    assert errors == []


def test_notebook_7(browser, server):
    with closing(Notebook(browser, server, "classic.ipynb", [ECHO], app="notebook")) as notebook:
        notebook.run_all()
        drags_reach_python(notebook.page)


def test_voila(page, tmp_path):
    write_notebook(tmp_path / "app.ipynb", [ECHO])
    arguments = ("app.ipynb", "--no-browser", "--Voila.ip=127.0.0.1", "--port={port}")
    with serving(tmp_path, "voila", *arguments) as server:
        page.goto(server.url)
        drags_reach_python(page)


def test_marimo(page, tmp_path):
    (tmp_path / "app.py").write_text(MARIMO)
    arguments = ("run", "app.py", "--headless", "--host=127.0.0.1", "--port={port}")
    with serving(tmp_path, "marimo", *arguments) as server:
        page.goto(server.url)
        charts = page.locator('img[src^="data:image/png"]')
        expect(charts).to_have_count(3, timeout=120_000)
        assert min(charts.evaluate_all("all => all.map((each) => each.naturalWidth)")) > 400
        drags_reach_python(page)
        page.evaluate("document.body.classList.add('dark')")
        expect(page.locator(".caw")).to_have_css("background-color", "rgb(17, 17, 17)")
