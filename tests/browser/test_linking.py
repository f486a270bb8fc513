"""What is chosen in one pane shows in all the others."""

import numpy as np
import pytest
from playwright.sync_api import expect

import ca_widgets as caw
from tests.browser.actions import (
    button,
    caption,
    centre,
    drag,
    label,
    next_frame,
    place,
    region,
    selected,
    sweep,
)
from tests.browser.screen import Ruler, places, snapshot
from tests.oracle import reference

TABLE = caw.datasets.doctorates()
EVERY_POINT = [f"Row {row}" for row in TABLE.index] + [f"Column {year}" for year in TABLE.columns]
PANES = ("fit", "residuals", "spin", "list")


@pytest.fixture
def page(show):
    return show(caw.explore(TABLE, panes=PANES))


def rings(page, pane):
    return region(page, pane).locator(".caw-selected")


def option(page, name):
    return region(page, "Rows and columns").get_by_role("option", name=name, exact=True)


def assert_selected_everywhere(page, names, cells):
    expect(rings(page, "Residuals")).to_have_count(cells)
    expect(rings(page, "Spin")).to_have_count(len(names))
    assert selected(page) == names
    listed = page.get_by_role("listbox").get_by_role("option", selected=True)
    assert listed.evaluate_all("(all) => all.map((each) => each.ariaLabel)") == names


def corners(page, pane):
    box = region(page, pane).locator(".caw-surface").bounding_box()
    return (box["x"] + 2, box["y"] + 2), (box["x"] + box["width"], box["y"] + box["height"])


def test_a_row_and_a_column_chosen_on_the_map_mark_their_cell(page):
    button(page, "Row Chemistry").click()
    assert_selected_everywhere(page, ["Row Chemistry"], cells=8)
    button(page, "Column 1960").click(modifiers=["Shift"])
    assert_selected_everywhere(page, ["Row Chemistry", "Column 1960"], cells=1)
    page.keyboard.press("Escape")
    assert_selected_everywhere(page, [], cells=0)


def test_picking_a_cell_selects_its_row_and_column(show):
    page = show(caw.explore(TABLE, dims=(1, 2), panes=PANES))
    known = np.array(reference("revision")["no move"]["residuals_1_2"])
    row, column = np.unravel_index(np.abs(known).argmax(), known.shape)
    names = [f"Row {TABLE.index[row]}", f"Column {TABLE.columns[column]}"]
    button(page, "Worst cell").click()
    assert_selected_everywhere(page, names, cells=1)

    cell = centre(rings(page, "Residuals"))
    page.keyboard.press("Escape")
    assert selected(page) == []
    page.mouse.click(*cell)
    assert_selected_everywhere(page, names, cells=1)
    expect(page.get_by_role("tooltip")).to_contain_text(f"{abs(known[row, column]):.3g}")


def test_the_list_searches_and_selects_by_pointer_and_by_key(page):
    option(page, "Row Physics").click()
    assert_selected_everywhere(page, ["Row Physics"], cells=8)
    page.keyboard.press("Shift+ArrowDown")
    assert_selected_everywhere(page, ["Row Physics", "Row Chemistry"], cells=16)
    page.get_by_role("searchbox").fill("OLOG")
    expect(page.get_by_role("listbox").get_by_role("option")).to_have_text(
        [name for name in TABLE.index if "olog" in name]
    )
    page.keyboard.press("Enter")
    assert selected(page) == ["Row Biology"]


def test_the_list_cuts_no_name_for_which_it_has_room(show):
    page = show(caw.explore(caw.mca(caw.datasets.titanic(), weights="Count"), panes=PANES))
    name = option(page, "Column Sex:Female").locator(".caw-whole-name")
    expect(name).to_have_text("Sex:Female")
    fits = "(n) => n.scrollWidth <= n.clientWidth && n.scrollHeight <= n.clientHeight"
    assert name.evaluate(fits)


def test_the_list_brings_a_point_into_view(show):
    page = show(caw.explore(TABLE, zoom=(-0.05, 0.05, -0.05, 0.05), panes=PANES))
    expect(button(page, "Column 1960")).to_have_count(0)
    expect(caption(page)).to_contain_text("of the columns are out of view")
    option(page, "Column 1960").click()
    expect(button(page, "Column 1960")).to_be_visible()


def test_a_selected_point_is_named_although_the_filter_leaves_it_out(show):
    page = show(caw.explore(TABLE, min_cos2=0.97, panes=PANES))
    expect(label(page, "Biology")).to_have_count(0)
    option(page, "Row Biology").click()
    expect(label(page, "Biology")).to_be_visible()


def test_a_point_picked_in_the_spin_plot_is_selected_everywhere(page):
    option(page, "Column 1960").click()
    spot = centre(rings(page, "Spin"))
    page.keyboard.press("Escape")
    assert selected(page) == []
    page.mouse.click(*spot)
    assert_selected_everywhere(page, ["Column 1960"], cells=12)


def test_a_box_on_the_map_selects_what_it_holds(page):
    button(page, "Select").click()
    sweep(page, place(page, "Row Anthropology") - 30, place(page, "Column 1975") + 8)
    names = ["Row Psychology", "Row Anthropology", "Column 1975"]
    assert_selected_everywhere(page, names, cells=2)


def test_a_lasso_selects_what_its_loop_holds_and_not_all_that_its_box_would(page):
    button(page, "Lasso").click()
    (left, low), (right, high) = place(page, "Row Anthropology"), place(page, "Column 1960")
    page.mouse.move(left - 12, low + 12)
    page.mouse.down()
    for corner in [(left - 12, high - 12), (right + 12, high - 12), (right, high + 12)]:
        page.mouse.move(*corner)
    page.mouse.move(left + 12, low + 8)
    page.mouse.up()
    assert selected(page) == ["Row Anthropology", "Column 1960"]


@pytest.mark.parametrize("pane", ["Residuals", "Spin"])
def test_a_box_around_a_whole_pane_selects_every_point(page, pane):
    button(page, "Select").click()
    sweep(page, *corners(page, pane))
    assert selected(page) == EVERY_POINT


@pytest.mark.parametrize("pane", ["Map", "Residuals", "Spin"])
def test_a_brush_lights_points_in_passing_and_keeps_them_on_a_press(show, pane):
    selection = {"rows": ["Anthropology"], "columns": ["1960"]}
    page = show(caw.explore(TABLE, selection=selection, panes=PANES))
    spot = centre(rings(page, pane).first)
    button(page, "Brush").click()
    page.keyboard.press("Escape")
    page.mouse.move(*spot)
    next_frame(page)
    lit = selected(page)
    assert "Row Anthropology" in lit
    page.mouse.move(5, 5)
    assert_selected_everywhere(page, [], cells=0)
    page.mouse.click(*spot)
    page.mouse.move(5, 5)
    assert selected(page) == lit


def test_any_subset_of_dimensions_drives_every_pane(page):
    before = snapshot(region(page, "Residuals"))
    for dim in (1, 5):
        button(page, f"Dimension {dim}").click()
    known = np.array(reference("revision")["no move"]["rows_principal"])
    Ruler(places(page, "Row"), known[:, [1, 2]])
    expect(region(page, "Map")).to_contain_text("Dimension 3 (2.2%)")
    expect(region(page, "Spin").locator("svg text")).to_have_text(["2", "3", "5"])
    expect(region(page, "Fit").get_by_role("img")).to_have_accessible_name(
        "Inertias. Dimension 2: 0.00326 (24.7%). Dimension 3: 0.000294 (2.2%). "
        "Dimension 5: 0.0000675 (0.5%), may be chance."
    )
    assert snapshot(region(page, "Residuals")) != before


def test_the_spin_plot_turns_by_hand_and_by_button(show):
    page = show(caw.explore(TABLE, panes=PANES, spin=(0, 0, 0), selection={"columns": ["1960"]}))
    surface = region(page, "Spin").locator(".caw-surface")

    def seen():
        return (centre(rings(page, "Spin")) - centre(surface)) * [1, -1]

    x, y, z = reference("revision")["no move"]["columns_principal"][0][:3]
    unit = seen()[0] / x
    np.testing.assert_allclose(seen(), unit * np.array([x, y]), atol=0.5)
    for name, expected in (("Yaw", [z, y]), ("Pitch", [z, x]), ("Roll", [-x, z])):
        button(page, name).click(click_count=6)
        np.testing.assert_allclose(seen(), unit * np.array(expected), atol=0.5)
    before = seen()
    drag(surface, 40, 0)
    assert abs(seen()[0] - before[0]) > 5
    assert seen()[1] == pytest.approx(before[1], abs=0.1)


def test_a_release_with_shift_keeps_the_plot_spinning_until_a_press(show):
    page = show(caw.explore(TABLE, panes=PANES), reduced_motion="no-preference")
    pane = region(page, "Spin")

    def turning():
        before = snapshot(pane)
        next_frame(page)
        return snapshot(pane) != before

    page.keyboard.down("Shift")
    drag(pane.locator(".caw-surface"), 30, 10)
    page.keyboard.up("Shift")
    assert turning()
    pane.locator(".caw-surface").click()
    assert not turning()


@pytest.mark.parametrize(("scaling", "name"), [("row", "Secretaries"), ("column", "Heavy")])
def test_a_selected_point_shows_the_weights_of_its_average(show, scaling, name):
    table = caw.datasets.smoking()
    page = show(caw.explore(table, scaling=scaling, selection={f"{scaling}s": [name]}))
    counts = table.loc[name] if scaling == "row" else table[name]
    for other, share in (counts / counts.sum()).items():
        expect(page.locator(".caw-labels")).to_contain_text(f"{other} {share:.0%}")
    expect(page.locator(".caw-weights line")).to_have_count(len(counts))
    vertices = places(page, "Column" if scaling == "row" else "Row")
    mean = np.average(vertices, axis=0, weights=counts)
    np.testing.assert_allclose(place(page, f"{scaling.title()} {name}"), mean, atol=0.1)
    page.get_by_label("Scaling").select_option("symmetric")
    expect(page.locator(".caw-weights")).to_have_count(0)


def test_a_crowd_is_on_a_canvas_and_any_of_its_points_can_be_found_and_moved(show):
    random = np.random.default_rng(0)
    table = random.poisson(20 * np.exp(np.outer(random.normal(size=3000), np.linspace(-1, 1, 6))))
    page = show(caw.explore(table + 1, panes="residuals"))
    assert page.locator(".caw-point").count() < 30
    expect(region(page, "Residuals")).to_contain_text("Of 18,000 cells")
    button(page, "List").click()
    page.get_by_role("searchbox").fill("2999")
    page.keyboard.press("Enter")
    start, crowd = place(page, "Row 2999"), region(page, "Map").locator("canvas")
    drag(button(page, "Row 2999"), 0, 80)
    np.testing.assert_allclose(place(page, "Row 2999") - start, [0, 80], atol=0.2)
    before = crowd.evaluate("(canvas) => canvas.toDataURL()")
    drag(button(page, "Column 0"), 10, 40, release=False)
    assert crowd.evaluate("(canvas) => canvas.toDataURL()") != before
