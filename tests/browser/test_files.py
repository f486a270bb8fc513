"""The saved page, and the files that the explorer exports."""

import xml.etree.ElementTree as ET

import numpy as np
import pandas as pd
import pytest
from PIL import Image
from playwright.sync_api import expect

import ca_widgets as caw
from tests.browser.actions import button, centre, drag, label, place, selected
from tests.browser.screen import Ruler, places
from tests.oracle import reference

HOSTILE = [
    "</script><img src=x onerror=alert(1)>",
    "=SUM(A1)",
    "שלום עולם",
    "long " * 40,
    '<!-- "a", &amp; ]]>',
]


def exported(page, words):
    button(page, "Export").click()
    with page.expect_download() as download:
        button(page, words).click()
    return download.value.path()


@pytest.fixture
def hostile(show):
    table = caw.datasets.smoking().set_axis(HOSTILE).rename_axis(HOSTILE[0])
    return show(caw.explore(caw.ca(table, title=HOSTILE[0]), panes=("list", "table")))


def test_a_saved_page_opens_as_it_was_saved_and_asks_for_nothing(show):
    case = reference("revision")["one row"]
    revision = caw.revise(caw.ca(caw.datasets.doctorates()))
    page = show(
        caw.explore(
            revision.move_row("Anthropology", {1: -0.15, 2: 0.1}),
            flip=(1,),
            selection={"columns": ["1970"]},
            label_offsets={"rows": {"Physics": (10, 60)}},
        )
    )
    Ruler(places(page, "Column"), np.array(case["columns_principal"])[:, :2] * [-1, 1])
    assert selected(page) == ["Column 1970"]
    offset = centre(label(page, "Physics")) - place(page, "Row Physics")
    np.testing.assert_allclose(offset, [10, 60], atol=1.5)
    assert page.evaluate("performance.getEntriesByType('resource').length") == 0


def test_without_a_kernel_the_table_is_read_only_and_says_so(show):
    page = show(
        caw.explore(caw.datasets.smoking(), panes="table", selection={"rows": "Secretaries"})
    )
    expect(page.get_by_role("textbox", name="Secretaries, Heavy")).not_to_be_editable()
    expect(page.get_by_role("region", name="Table")).to_contain_text("read-only")
    expect(page.get_by_role("button", name="supplementary")).to_have_count(0)


def test_cells_are_shaded_by_the_sign_of_their_residual(show):
    table = caw.datasets.hair_eye()
    page = show(caw.explore(table, panes="table"))
    page.get_by_label("Shade by").select_option("independence")
    expected = np.outer(table.sum(axis=1), table.sum()) / table.to_numpy().sum()
    residual = ((table - expected) / np.sqrt(expected)).to_numpy().ravel()
    signs = page.locator("tbody td").evaluate_all("(all) => all.map((td) => td.dataset.sign ?? '')")
    clear = np.abs(residual) >= 0.1 * np.abs(residual).max()
    assert signs == np.where(clear, np.where(residual > 0, "+", "−"), "").tolist()
    page.get_by_label("Shade by").select_option("map")
    expect(page.locator("td[data-sign]")).to_have_count(0)  # Three dimensions are all there are.


def test_labels_stay_text_in_the_page(hostile):
    assert hostile.title() == HOSTILE[0]
    expect(hostile.get_by_role("listbox").locator("bdi")).to_contain_text(HOSTILE)
    expect(hostile.locator("tbody th")).to_have_text(HOSTILE)
    drag(button(hostile, f"Row {HOSTILE[0]}"), 30, 30)
    expect(hostile.get_by_role("status")).to_contain_text(f"{HOSTILE[0]} moved.")
    button(hostile, f"Row {HOSTILE[0]}").hover()
    expect(hostile.get_by_role("tooltip")).to_contain_text(HOSTILE[0])
    assert hostile.locator("img").count() == 0
    assert hostile.evaluate("document.documentElement.scrollWidth") <= 920


def test_labels_stay_text_in_the_svg(hostile):
    picture = ET.parse(exported(hostile, "Map as SVG"))
    tags = {element.tag.removeprefix("{http://www.w3.org/2000/svg}") for element in picture.iter()}
    assert tags <= {"svg", "title", "rect", "g", "text", "tspan", "path", "circle"}
    texts = {"".join(element.itertext()) for element in picture.iter()}
    assert texts >= {*HOSTILE[:3], HOSTILE[4]}


def test_labels_stay_text_in_the_csv(hostile):
    labels = pd.read_csv(exported(hostile, "Coordinates as CSV"))["label"]
    assert labels[:5].tolist() == [HOSTILE[0], "'=SUM(A1)", *HOSTILE[2:]]


def test_the_csv_holds_the_revised_coordinates(show):
    case = reference("revision")["one row"]
    revision = caw.revise(caw.ca(caw.datasets.doctorates()))
    page = show(caw.explore(revision.move_row("Anthropology", {1: -0.15, 2: 0.1})))
    figures = pd.read_csv(exported(page, "Coordinates as CSV")).filter(like="dimension")
    expected = case["rows_principal"] + case["columns_principal"]
    np.testing.assert_allclose(figures, expected, rtol=0, atol=1e-9)


def test_the_csv_tells_passive_points_from_supplementary_ones(show):
    result = caw.ca(caw.datasets.doctorates(), passive_rows="Physics", supplementary_rows="Others")
    table = pd.read_csv(
        exported(show(caw.explore(result)), "Coordinates as CSV"), index_col="label"
    )
    roles = table.loc[["Chemistry", "Physics", "Others"], "role"]
    assert roles.tolist() == ["active", "passive", "supplementary"]


def test_the_png_is_light_and_holds_the_crowd(show):
    page = show(caw.explore(np.random.default_rng(0).poisson(30, (2000, 6))), color_scheme="dark")
    pixels = np.asarray(Image.open(exported(page, "Map as PNG")).convert("RGB")).astype(int)
    assert pixels[0, 0].tolist() == [255, 255, 255]
    assert (pixels[..., 2] - pixels[..., 0] > 40).mean() > 0.03
