import pytest
from playwright.sync_api import expect

from tests.browser.actions import errors_of
from tests.browser.chromium import chromium
from tests.browser.lab import Notebook
from tests.browser.servers import jupyter

expect.set_options(timeout=15_000)


@pytest.fixture(scope="session")
def browser():
    with chromium() as running:
        yield running


@pytest.fixture
def new_page(browser):
    """Opens pages, and fails the test if any of them logs an error."""
    contexts, logs = [], []

    def open_page(width=920, **options):
        options = {"reduced_motion": "reduce", **options}
        contexts.append(browser.new_context(viewport={"width": width, "height": 1100}, **options))
        page = contexts[-1].new_page()
        logs.append(errors_of(page))
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert [error for errors in logs for error in errors] == []


@pytest.fixture
def show(new_page, tmp_path):
    """Opens an explorer as a saved page, with no kernel and no network."""

    def open_saved(explorer, **options):
        path = tmp_path / "map.html"
        explorer.save_html(path, records=True)
        page = new_page(offline=True, **options)
        page.goto(path.as_uri())
        page.locator(".caw-point").first.wait_for()
        return page

    return open_saved


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """One Jupyter server, which serves both JupyterLab and Notebook 7."""
    with jupyter(tmp_path_factory.mktemp("jupyter")) as running:
        yield running


@pytest.fixture(scope="session")
def shared_notebook(browser, server):
    notebook = Notebook(browser, server, "scratch.ipynb", ["import ca_widgets as caw"])
    notebook.run_all()
    yield notebook
    notebook.close()


@pytest.fixture
def lab(shared_notebook):
    """A notebook that is open in JupyterLab, with `caw` imported and no output."""
    yield shared_notebook
    errors = shared_notebook.reset()
    assert errors == []
