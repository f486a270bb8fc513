"""A saved page in Firefox and WebKit. `make test-browsers` runs these."""

import xml.etree.ElementTree as ET

import numpy as np
import pandas as pd
import pytest
from PIL import Image
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.wait import WebDriverWait

import ca_widgets as caw
from tests.browser.screen import Ruler
from tests.browser.webdriver import firefox, webkit
from tests.oracle import reference

pytestmark = pytest.mark.browsers

TABLE = caw.datasets.doctorates()
ROW = "Row Anthropology"
COLUMNS = [f"Column {label}" for label in TABLE.columns]


class Page:
    def __init__(self, driver, home):
        self.driver, self.home = driver, home

    def open(self, explorer):
        explorer.save_html(self.home / "map.html")
        self.driver.get((self.home / "map.html").as_uri())
        self.until(lambda: self.driver.find_elements("css selector", ".caw-point"))
        self.settle()

    def until(self, condition):
        return WebDriverWait(self.driver, 30, 0.05).until(lambda _: condition())

    def settle(self):
        self.driver.execute_async_script(
            "requestAnimationFrame(() => requestAnimationFrame(arguments[0]))"
        )

    def button(self, name):
        path = f"//*[self::button or @role='button'][@aria-label='{name}' or .='{name}']"
        return self.until(lambda: self.driver.find_element("xpath", path))

    def press(self, name):
        self.button(name).click()
        self.settle()

    def places(self, *names):
        script = """return [...arguments].map((each) => {
            const {x, y, width, height} = each.getBoundingClientRect();
            return [x + width / 2, y + height / 2];
        })"""
        return np.array(self.driver.execute_script(script, *map(self.button, names)))

    def arrives(self, names, expected):
        """Waits for points to glide to these pixels."""
        self.until(lambda: np.allclose(self.places(*names), expected, rtol=0, atol=0.1))

    def hold(self, start, way):
        chain = ActionChains(self.driver, duration=20)
        mouse = chain.w3c_actions.pointer_action
        mouse.move_to_location(*start).pointer_down()
        for part in (0.5, 1):
            mouse.move_to_location(*start + part * np.array(way))
        chain.perform()
        self.settle()

    def type(self, modifier, key):
        ActionChains(self.driver).key_down(modifier).send_keys(key).key_up(modifier).perform()

    def exported(self, words, suffix):
        for old in self.home.rglob(f"*.{suffix}"):
            old.unlink()
        self.press("Export")
        self.press(words)

        def whole():
            files = [path for path in self.home.iterdir() if path.is_file()]
            if not any(path.suffix in (".part", ".wkdownload") for path in files):
                return [p for p in files if p.suffix == f".{suffix}" and p.stat().st_size]
            return None

        return self.until(whole)[0]


@pytest.fixture(scope="module", params=[firefox, webkit])
def running(request, tmp_path_factory):
    home = tmp_path_factory.mktemp("home")
    with request.param(home) as driver:
        driver.set_window_size(1000, 1000)
        yield Page(driver, home)


@pytest.fixture
def page(running):
    running.open(caw.explore(TABLE))
    return running


def test_a_drag_revises_the_map_and_can_be_undone(page):
    start, columns = page.places(ROW), page.places(*COLUMNS)
    page.hold(start[0], (40, -30))
    assert np.abs(page.places(*COLUMNS) - columns).max() > 3
    ActionChains(page.driver).release().perform()
    page.settle()
    np.testing.assert_allclose(page.places(ROW) - start, [[40, -30]], atol=1)
    moved = page.places(*COLUMNS)
    for name, expected in (("Undo", columns), ("Redo", moved)):
        page.press(name)
        page.arrives(COLUMNS, expected)


def test_keys_move_a_point_and_undo_the_move(page):
    start, columns = page.places(ROW), page.places(*COLUMNS)
    page.driver.execute_script("arguments[0].focus()", page.button(ROW))
    page.type(Keys.SHIFT, Keys.UP)
    page.arrives([ROW], start - [0, 20])
    assert np.abs(page.places(*COLUMNS) - columns).max() > 1
    page.type(Keys.CONTROL, "z")
    page.arrives([ROW], start)


def test_a_revised_map_is_drawn_and_exported(running):
    page, case = running, reference("revision")["one row"]
    page.open(caw.explore(caw.revise(caw.ca(TABLE)).move_row("Anthropology", {1: -0.15, 2: 0.1})))
    Ruler(page.places(*COLUMNS), np.array(case["columns_principal"])[:, :2])
    figures = pd.read_csv(page.exported("Coordinates as CSV", "csv")).filter(like="dimension")
    expected = case["rows_principal"] + case["columns_principal"]
    np.testing.assert_allclose(figures, expected, rtol=0, atol=1e-9)
    texts = {element.text for element in ET.parse(page.exported("Map as SVG", "svg")).iter()}
    assert texts >= set(TABLE.index)


def test_the_png_holds_the_crowd(running):
    running.open(caw.explore(np.random.default_rng(0).poisson(30, (2000, 6))))
    with Image.open(running.exported("Map as PNG", "png")) as image:
        pixels = np.asarray(image.convert("RGB")).astype(int)
    assert pixels[0, 0].tolist() == [255, 255, 255]
    assert (pixels[..., 2] - pixels[..., 0] > 40).mean() > 0.03


def test_a_drag_cannot_select_the_text_of_the_map(page):
    """Safari knows the property only by its prefix."""
    script = """for (let each = arguments[0]; each; each = each.parentElement) {
        if (getComputedStyle(each).webkitUserSelect === "none") return true;
    }"""
    assert page.driver.execute_script(script, page.button(ROW))
