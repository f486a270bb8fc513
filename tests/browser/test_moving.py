"""Moving points in a saved page, which has no kernel to help it."""

import numpy as np
import pytest
from playwright.sync_api import expect

import ca_widgets as caw
from tests.browser.actions import button, centre, drag, label, place, region, selected, touch
from tests.browser.screen import Ruler, places, snapshot
from tests.oracle import reference

SCALINGS = ["symmetric", "row", "column", "biplot", "row-contribution", "column-contribution"]
ROW = "Row Anthropology"


@pytest.fixture
def page(show):
    return show(caw.explore(caw.datasets.doctorates()))


def test_a_drag_gives_the_worked_case_on_screen(page):
    cases = reference("revision")
    unmoved, moved = (
        {side: np.array(cases[name][f"{side}_principal"])[:, :2] for side in ("rows", "columns")}
        for name in ("no move", "one row")
    )
    ruler = Ruler(places(page, "Row"), unmoved["rows"])
    target = cases["one row"]["moves"][0]["to"]
    drag(button(page, ROW), *(ruler.pixels([target["1"], target["2"]]) - place(page, ROW)), False)

    np.testing.assert_allclose(places(page, "Column"), ruler.pixels(moved["columns"]), atol=0.3)
    np.testing.assert_allclose(places(page, "Row"), ruler.pixels(moved["rows"]), atol=0.3)
    expect(page.get_by_role("status")).to_contain_text(
        f"Anthropology moved. This plane explains {cases['one row']['explained_1_2']:.1%} of the "
        f"inertia; the optimum is {cases['no move']['explained_1_2']:.1%}."
    )


@pytest.mark.parametrize("scaling", SCALINGS)
def test_the_point_stays_under_the_pointer_in_every_scaling(show, scaling):
    options = {"scaling": scaling, "flip": (2,), "magnify": {"rows": 1.5}, "dims": (2, 1)}
    page = show(caw.explore(caw.datasets.smoking(), **options))
    for name, other in (("Row Junior managers", "Column"), ("Column Heavy", "Row")):
        start, others = place(page, name), places(page, other)
        drag(button(page, name), 25, -12)
        np.testing.assert_allclose(place(page, name) - start, [25, -12], atol=0.2)
        assert np.abs(places(page, other) - others).max() > 0.3


@pytest.mark.parametrize("mode", ["revise", "what_if"])
def test_every_pane_follows_before_the_release(show, mode):
    panes = ("Fit", "Residuals", "Spin")
    page = show(
        caw.explore(caw.datasets.doctorates(), drag=mode, panes=[name.lower() for name in panes])
    )
    before = [snapshot(region(page, name)) for name in panes]
    drag(button(page, ROW), 70, -60, release=False)
    during = [snapshot(region(page, name)) for name in panes]
    assert [a != b for a, b in zip(before, during, strict=True)] == [True] * 3
    expect(page.locator(".caw-revised")).to_have_attribute("stroke-dasharray", "4 2.5")


def test_axes_and_labels_hold_still_during_a_drag(page):
    def offsets():
        names = caw.datasets.doctorates().columns
        return [centre(label(page, name)) - place(page, f"Column {name}") for name in names]

    axes = page.locator(".caw-map .caw-plot > svg")
    before = axes.inner_html(), offsets()
    drag(button(page, ROW), 150, -90, release=False)
    assert axes.inner_html() == before[0]
    assert page.locator(".caw-trails line").count() > 3
    # The first two years are pushed to the edge, where a label slides so as not to be cut.
    np.testing.assert_allclose(offsets()[2:], before[1][2:], atol=0.6)
    area = page.locator(".caw-map .caw-surface").bounding_box()
    for year, (right, _) in zip(("1960", "1965"), offsets(), strict=False):
        half = label(page, year).evaluate("(text) => text.getBBox().width / 2")
        assert right > 0
        assert centre(label(page, year))[0] + half <= area["x"] + area["width"]


def test_a_point_pushed_out_of_view_leaves_a_marker_that_can_be_pulled_back(page):
    drag(button(page, ROW), -70, 0)
    area = page.locator(".caw-map .caw-surface").bounding_box()
    assert 0 < place(page, ROW)[0] - area["x"] < 10
    expect(button(page, ROW).locator(".caw-beyond")).to_be_visible()
    drag(button(page, ROW), 60, 0)
    expect(page.locator(".caw-beyond")).to_have_count(0)


def test_a_click_selects_and_moves_nothing(page):
    before = places(page, "Column")
    drag(button(page, ROW), 1, 1)
    assert selected(page) == [ROW]
    np.testing.assert_array_equal(places(page, "Column"), before)
    expect(button(page, "Undo")).to_be_disabled()


def test_escape_cancels_a_drag(page):
    before = places(page, "Row")
    drag(button(page, ROW), 60, 60, release=False)
    page.keyboard.press("Escape")
    page.mouse.move(300, 300)
    page.mouse.up()
    np.testing.assert_array_equal(places(page, "Row"), before)
    expect(button(page, "Undo")).to_be_disabled()


def test_undo_redo_and_reset_go_by_gesture(page):
    states = [places(page, "Column")]
    for name in (ROW, "Row Engineering"):
        drag(button(page, name), 40, 40)
        states.append(places(page, "Column"))
    for name, state in (("Undo", 1), ("Undo", 0), ("Redo", 1), ("Redo", 2), ("Reset", 0)):
        button(page, name).click()
        np.testing.assert_array_equal(places(page, "Column"), states[state])
    page.keyboard.press("Control+z")
    np.testing.assert_array_equal(places(page, "Column"), states[2])


def test_a_held_arrow_key_is_one_move(page):
    start, columns = place(page, ROW), places(page, "Column")
    button(page, ROW).focus()
    for _ in range(5):
        page.keyboard.down("ArrowRight")
    page.keyboard.up("ArrowRight")
    page.keyboard.press("Shift+ArrowUp")
    np.testing.assert_allclose(place(page, ROW) - start, [20, -20], atol=0.1)
    assert np.abs(places(page, "Column") - columns).max() > 1
    expect(button(page, ROW)).to_be_focused()
    for _ in range(2):
        button(page, "Undo").click()
    np.testing.assert_array_equal(place(page, ROW), start)


def test_a_finger_moves_a_point_and_two_fingers_zoom(show):
    page = show(caw.explore(caw.datasets.doctorates()), has_touch=True)
    start, columns = place(page, ROW), places(page, "Column")
    touch(page, (start + 6, start + np.array([56, -44])))
    np.testing.assert_allclose(place(page, ROW) - start, [50, -50], atol=1)
    assert np.abs(places(page, "Column") - columns).max() > 5

    def gap():
        return np.hypot(*(place(page, "Row Biology") - place(page, "Row Economics")))

    before, middle, half = gap(), place(page, "Row Biology"), np.array([0, 80])
    touch(page, (middle - half, middle - 2 * half), (middle + half, middle + 2 * half))
    assert gap() / before == pytest.approx(2, abs=0.05)


def test_grabbing_the_other_set_glides_the_first(show):
    page = show(caw.explore(caw.datasets.smoking()), reduced_motion="no-preference")
    drag(button(page, "Row Secretaries"), -60, -90)
    page.evaluate("""() => {
        const point = document.querySelector('[aria-label="Row Secretaries"]');
        window.path = [];
        new MutationObserver(() => path.push(point.getBoundingClientRect().y))
            .observe(point, {attributeFilter: ["transform"]});
        path.push(point.getBoundingClientRect().y);
    }""")
    page.clock.install()
    page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 60)
    start = place(page, "Column Heavy")
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*(start + 40))
    np.testing.assert_allclose(place(page, "Column Heavy"), start + 40, atol=0.2)
    page.clock.run_for(1000)
    path = np.array(page.evaluate("path"))
    assert np.ptp(path) > 3
    assert np.abs(np.diff(path)).max() < np.ptp(path) / 5


def test_supplementary_points_follow_and_say_why_they_cannot_be_moved(show):
    result = caw.ca(caw.datasets.doctorates(), supplementary_columns=["1960"])
    page = show(caw.explore(result))
    rows = result.rows.principal[[1, 2]]
    ruler = Ruler(places(page, "Row"), rows)
    drag(button(page, "Column 1960"), 30, 30)
    expect(page.get_by_role("alert")).to_contain_text("only follows")

    drag(button(page, ROW), 40, -30)
    to = dict(enumerate(ruler.values(place(page, ROW)), 1))
    known = caw.revise(result).move_row("Anthropology", to).supplementary_coordinates()[1]
    expected = ruler.pixels(known.loc["1960", [1, 2]])
    np.testing.assert_allclose(place(page, "Column 1960"), expected, atol=0.5)


def test_dragging_a_category_revises_the_individuals(show):
    page = show(caw.explore(caw.mca(caw.datasets.titanic(), weights="Count")))
    before = places(page, "Row")
    drag(button(page, "Column Age:Child"), -60, 40)
    assert np.abs(places(page, "Row") - before).max() > 5


def test_an_analysis_without_a_revision_says_why_its_points_stay(show):
    page = show(caw.explore(caw.nsca(caw.datasets.smoking())))
    expect(page.get_by_role("status")).to_contain_text("cannot be moved")
    before = places(page, "Row") - places(page, "Column")[0]
    drag(button(page, "Row Secretaries"), 20, 20)
    np.testing.assert_allclose(places(page, "Row") - places(page, "Column")[0], before, atol=0.01)
