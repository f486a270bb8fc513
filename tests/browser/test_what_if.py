"""The What if drag, in a saved page and in JupyterLab."""

import numpy as np
import pytest
from playwright.sync_api import expect

import ca_widgets as caw
from tests.browser.actions import button, centre, drag, place, region, touch, violations
from tests.browser.screen import Ruler, places, profile

TABLE = caw.datasets.doctorates()
RESULT = caw.ca(TABLE)
ROW = "Row Anthropology"
#: Past the 50,000 filled cells that travel with the map.
LARGE = "np.random.default_rng(0).poisson(20, (2600, 20)) + 1"


@pytest.fixture
def page(show):
    return show(caw.explore(TABLE, drag="what_if"))


def ruler_of(scope):
    return Ruler(places(scope, "Row"), RESULT.rows.principal[[1, 2]])


def supposed_counts(scope):
    return [float(profile(scope)[year][1]) for year in TABLE.columns]


def test_while_a_point_is_held_the_map_is_that_of_the_counts_on_show(page):
    ruler, start, status = ruler_of(page), place(page, ROW), page.get_by_role("status")
    drag(button(page, ROW), 110, -90, release=False)
    expect(status).to_contain_text("of Anthropology’s 1,958 would be in other years, chiefly 1960")
    expect(status).to_contain_text("Sampling would hardly give such a change (p < 0.001).")
    expect(page.locator(".caw-title")).to_have_text("Supposed: Science doctorates")
    np.testing.assert_allclose(place(page, ROW) - start, [110, -90], atol=1)
    table = TABLE.copy()
    table.loc["Anthropology"] = supposed_counts(page)
    refit = caw.ca(table)
    # The counts on show are rounded, which the light held point feels most.
    expected = ruler.pixels(refit.columns.principal[[1, 2]])
    np.testing.assert_allclose(places(page, "Column"), expected, atol=0.5)
    share = region(page, "Map").text_content().split("Dimension 1 (")[1].split("%")[0]
    assert float(share) == pytest.approx(refit.inertia["percent"][1], abs=0.15)
    assert page.locator(".caw-trails line").count() > 8

    corners = ruler.pixels(RESULT.rows.region("Anthropology"))
    allowed = page.locator(".caw-allowed")
    np.testing.assert_allclose(centre(allowed), (corners.min(0) + corners.max(0)) / 2, atol=0.5)
    expect(page.locator(".caw-reach")).to_have_count(0)
    page.mouse.move(*(start + 8), steps=4)
    expect(status).to_contain_text("Sampling could give such a change (p = 0.")
    page.mouse.up()
    assert violations(page) == []
    with page.expect_download() as saved:
        button(page, "Export").click()
        page.get_by_role("button", name="SVG").click()
    assert "Supposed: Science doctorates" in saved.value.path().read_text("utf-8")
    button(page, "Undo").click()
    np.testing.assert_allclose(place(page, ROW), start, atol=0.1)
    expect(button(page, "Undo")).to_be_disabled()


def test_keys_lock_cells_move_the_point_and_fade_its_weight(page):
    ruler, status = ruler_of(page), page.get_by_role("status")
    button(page, ROW).press("Space")
    button(page, "Lock every cell").press("Enter")
    button(page, ROW).press("ArrowRight")
    expect(page.get_by_role("alert")).to_contain_text("Every cell of Anthropology is locked")
    for year in ("1960", "1965", "1975"):
        button(page, f"Lock {year}").press("Enter")
    start = place(page, ROW)
    button(page, ROW).press("Shift+ArrowRight")
    np.testing.assert_allclose(place(page, ROW) - start, [20, 0], atol=1)
    expect(status).to_contain_text("With only 3 of its 8 cells changing")
    changed = TABLE.columns[supposed_counts(page) != TABLE.loc["Anthropology"]]
    assert changed.tolist() == ["1960", "1965", "1975"]
    for year in ("1965", "1975"):
        button(page, f"Lock {year}").press("Enter")
    expect(status).to_contain_text("no counts put Anthropology there")

    page.get_by_role("slider", name="Weight of Anthropology").press("Home")
    expect(status).to_contain_text("Anthropology has no weight: it is supplementary.")
    without = caw.ca(TABLE.drop("Anthropology")).columns.principal[[1, 2]]
    np.testing.assert_allclose(places(page, "Column"), ruler.pixels(without), atol=0.1)


def test_a_finger_drags_it_and_a_place_out_of_reach_says_so(show):
    table = caw.datasets.smoking()
    page = show(caw.explore(table, drag="what_if", scaling="row"), has_touch=True)
    start, corner = place(page, "Row Junior managers"), place(page, "Column Heavy")
    touch(page, (start, start + 0.1 * (corner - start)))
    expect(page.get_by_role("status")).to_contain_text("Junior managers’")
    drag(button(page, "Row Junior managers"), *(1.3 * (corner - start)), release=False)
    expect(page.locator(".caw-tether")).to_have_count(1)
    expect(page.get_by_role("status").locator("span")).to_contain_text("Junior managers")


@pytest.mark.parametrize(
    ("data", "reason"),
    [(TABLE / 7, "fractions"), (caw.datasets.tea().iloc[:40, :5], "belongs to a record")],
)
def test_where_it_has_no_meaning_the_control_says_why(show, data, reason):
    page = show(caw.explore(data))
    assert reason in button(page, "What if").get_attribute("title")
    button(page, "What if").click()
    expect(page.get_by_role("status")).to_contain_text(reason)


def test_python_has_the_same_map_and_the_counts_on_show_are_those_written(lab):
    output = lab.run("w = caw.explore(caw.datasets.doctorates(), drag='what_if')\nw")
    button(output, ROW).wait_for()
    ruler = ruler_of(output)
    drag(button(output, ROW), 90, -70)
    lab.until("w.analysis.title", "Supposed: Science doctorates")
    in_python = lab.value("w.analysis.rows.principal[[1, 2]].to_numpy().tolist()")
    np.testing.assert_allclose(places(output, "Row"), ruler.pixels(in_python), atol=0.1)
    shown = supposed_counts(output)
    button(output, "Use these counts").click()
    expect(output.get_by_role("status")).to_contain_text("The table now has those counts")
    written = lab.value("(1958 * w.analysis.rows.profiles.loc['Anthropology']).tolist()")
    assert written == pytest.approx(shown, abs=1e-6)
    lab.page.keyboard.press("Control+z")
    expect(output.locator(".caw-title")).to_have_text("Supposed: Science doctorates")


def test_the_kernel_analyses_a_large_table_on_release_and_a_page_says_that_it_cannot(lab, show):
    output = lab.run(f"import numpy as np\nw = caw.explore({LARGE}, drag='what_if')\nw")
    status, other = output.get_by_role("status"), button(output, "Column 4")
    drag(button(output, "Column 3"), 5, 0, release=False)
    before = centre(other)
    expect(status).not_to_contain_text("Waiting")
    lab.page.mouse.move(*(place(output, "Column 3") + 15))
    expect(status).to_contain_text("analysed again once the point is dropped")
    np.testing.assert_array_equal(centre(other), before)
    lab.page.mouse.up()
    expect(status).not_to_contain_text("analysed again")
    assert np.abs(centre(other) - before).max() > 0.1

    page = show(caw.explore(eval(LARGE), drag="what_if"))
    drag(button(page, "Column 3"), 15, 0, release=False)
    for place_said in (page.get_by_role("status"), region(page, "Profile")):
        expect(place_said).to_contain_text("past 50,000 filled cells")
