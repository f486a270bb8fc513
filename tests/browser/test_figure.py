"""From a map to a figure, by pointer."""

import xml.etree.ElementTree as ET

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

import ca_widgets as caw
from tests.browser.actions import (
    button,
    centre,
    drag,
    label,
    overlapping,
    region,
    text_boxes,
    violations,
)
from tests.present.samples import BRANDS, brands

SVG = "{http://www.w3.org/2000/svg}"


def downloaded(page, words):
    with page.expect_download() as download:
        button(page, words).click()
    return download.value.path()


def make_a_slide(scope, page):
    """Returns the paths of its PNG and its SVG."""
    scope.locator(".caw-title button").click()
    scope.get_by_label("Title", exact=True).fill('=Bread & <b>"brands"')
    button(scope, "Name dimension 1 and its ends").click()
    scope.get_by_label("Left end of dimension 1").fill("everyday")
    scope.get_by_label("Right end of dimension 1").fill("craft")
    button(scope, "Done").click()
    button(scope, "Edit Columns in the legend").click()
    scope.get_by_label("Name of the columns").fill("Statements")
    page.mouse.click(*centre(scope.locator(".caw-caption")))
    label(scope, "Fig Tree").scroll_into_view_if_needed()
    page.mouse.dblclick(*centre(label(scope, "Fig Tree")))
    scope.get_by_label("Label", exact=True).fill("Ours")
    button(scope, "Done").click()
    drag(label(scope, "Ours"), -50, -25)
    files = []
    for words in ("Map as PNG", "Map as SVG"):
        button(scope, "Export").click()
        scope.get_by_label("Size", exact=True).select_option("slide")
        expect(scope.get_by_alt_text("Preview")).to_be_visible()
        files.append(downloaded(page, words))
    return files


def test_a_brand_map_becomes_a_slide_with_its_own_words_and_every_statement_whole(show, new_page):
    w = caw.explore(brands())
    page = show(w)
    png, svg = make_a_slide(page, page)
    image = Image.open(png)
    assert (image.size, round(image.info["dpi"][0])) == ((3840, 2160), 288)

    slide = new_page()
    slide.set_content(svg.read_text("utf-8"))
    labels = slide.locator(".caw-labels text")
    assert set(labels.all_text_contents()) >= {*w.analysis.columns.mass.index, "Ours"}
    assert overlapping(labels) == []
    texts = set(slide.locator("text").all_text_contents())
    assert {'=Bread & <b>"brands"', "← everyday", "craft →", "Statements"} <= texts
    side = centre(label(slide, "Ours")) - centre(slide.get_by_label("Row Fig Tree"))
    on_screen = centre(label(page, "Ours")) - centre(button(page, "Row Fig Tree"))
    # Type of 12 points is a third larger than that of 12 pixels.
    np.testing.assert_allclose(side, on_screen * 4 / 3, atol=2)
    for _ in range(5):
        button(page, "Undo").click()
    expect(label(page, "Fig Tree")).to_be_visible()
    expect(page.locator(".caw-axis-titles")).not_to_contain_text("everyday")


def test_a_slide_made_in_jupyterlab_gives_its_words_to_the_kernel(lab):
    output = lab.run(f"w = caw.explore({str(BRANDS)!r})\nw")
    png, svg = make_a_slide(output, lab.page)
    assert Image.open(png).size == (3840, 2160)
    assert "Has a window that" in svg.read_text("utf-8")
    lab.until("w.axis_names == {1: ('everyday', 'craft')}")
    assert lab.value("[w.title, w.labels]") == [
        '=Bread & <b>"brands"',
        {"rows": {"Fig Tree": "Ours"}},
    ]

    viewport = lab.page.viewport_size
    lab.page.set_viewport_size({"width": 1280, "height": 720})
    button(output, "Table").click()
    count = output.get_by_role("textbox", name="Alder Mill, Is worth what I pay for it")
    count.evaluate("(field) => field.scrollIntoView({block: 'end'})")
    count.fill("many")
    count.press("Enter")
    expect(output.get_by_role("alert")).to_be_in_viewport()
    expect(count).to_be_in_viewport()
    lab.page.set_viewport_size(viewport)


def test_a_column_in_grey_holds_the_calibrated_axis_and_no_small_type(show, new_page):
    w = caw.explore(caw.datasets.doctorates(), selection={"columns": "1960"})
    page = show(w, permissions=["clipboard-read", "clipboard-write"])
    expect(page.locator(".caw-calibrated")).to_be_visible()
    button(page, "Export").click()
    page.get_by_label("Size", exact=True).select_option("column")
    page.get_by_label("Grey, for print").check()
    assert violations(page) == []
    button(page, "Copy PNG").click()
    expect(button(page, "Copied")).to_be_visible()
    assert page.evaluate("navigator.clipboard.read().then(([item]) => item.types)") == ["image/png"]
    text = downloaded(page, "Map as SVG").read_text("utf-8")
    svg = ET.fromstring(text)
    assert svg.get("width") == "85mm"
    assert svg.find(".//*[@class='caw-calibrated']") is not None
    colours = {each.get(paint, "") for each in svg.iter() for paint in ("fill", "stroke")}
    assert all(c[1:3] == c[3:5] == c[5:7] for c in colours if c.startswith("#"))
    sizes = [float(each.get("font-size")) for each in svg.iterfind(".//*[@font-size]")]
    assert min(sizes) * 85 / 25.4 * 72 / float(svg.get("viewBox").split()[2]) == pytest.approx(7)
    figure = new_page()
    figure.set_content(text)
    assert len(text_boxes(figure.locator(".caw-labels text"))) == 20


def test_the_panes_explain_the_axes_and_show_whole_names(show):
    w = caw.explore(brands(), panes=("profile", "list"), flip=1)
    page = show(w)
    profile, columns = region(page, "Profile"), w.analysis.columns
    negative = columns.contribution[1][columns.principal[1] < 0].idxmax()
    expect(profile.get_by_text("→ Right").locator("..")).to_contain_text(negative)
    button(page, "Row Fig Tree").click()
    names = page.locator(".caw-departures tbody th bdi, [role=option] bdi")
    assert set(names.all_text_contents()) >= set(columns.mass.index)
    cut = """(all) => all.filter((each) =>
        each.scrollWidth > each.clientWidth || each.scrollHeight > each.clientHeight + 2)"""
    assert names.evaluate_all(cut) == []


def test_one_panel_opens_at_a_time_and_the_table_opens_on_screen(show):
    page = show(caw.explore(caw.datasets.doctorates()))
    page.set_viewport_size({"width": 1280, "height": 720})
    for name in ("Export", "Options"):
        button(page, name).press("Enter")
    expect(page.locator(".caw-popover")).to_have_count(1)
    button(page, "Full screen").click()
    button(page, "Table").click()
    expect(page.get_by_role("textbox", name="Engineering, 1960")).to_be_in_viewport()
