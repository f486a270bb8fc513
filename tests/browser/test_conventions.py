"""What VS Code and Quarto ask of a widget, in a page that behaves as they do."""

import pytest
from playwright.sync_api import expect

import ca_widgets as caw
from tests.browser.actions import button

LISTEN = """() => {
    window.heard = [];
    addEventListener("keydown", ({key}) => key.length === 1 && heard.push(key));
    document.body.addEventListener("click", ({target}) => {
        if (target.download) heard.push(target.download);
    });
}"""


@pytest.fixture
def page(show):
    page = show(caw.explore(caw.ca(caw.datasets.smoking(), title="Staff")))
    page.evaluate(LISTEN)
    return page


def test_clipboard_keys_reach_the_window_and_downloads_the_body(page):
    button(page, "Row Secretaries").focus()
    for keys in ("Meta+c", "Meta+v", "Control+x", "Control+a", "x", "d", "Control+z"):
        page.keyboard.press(keys)
    button(page, "Export").click()
    with page.expect_download():
        button(page, "Map as SVG").click()
    assert page.evaluate("heard") == ["c", "v", "x", "a", "staff.svg"]


def test_the_theme_follows_the_classes_of_the_body(page):
    for classes, scheme in (
        ("quarto-dark", "dark"),
        ("quarto-light", "light"),
        ("vscode-high-contrast", "dark"),
        ("vscode-high-contrast vscode-high-contrast-light", "light"),
        ("vscode-dark", "dark"),
    ):
        page.evaluate("(classes) => { document.body.className = classes }", classes)
        expect(page.locator(".caw")).to_have_css("color-scheme", scheme)
