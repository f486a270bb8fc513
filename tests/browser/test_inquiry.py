"""Why a point lies where it does, and what a move costs: in a saved page and in JupyterLab."""

import numpy as np
import pytest
from playwright.sync_api import expect

import ca_widgets as caw
from tests.browser.actions import button, centre, drag, label, next_frame, place, region, violations
from tests.browser.screen import Ruler, places, profile
from tests.oracle import reference

TABLE = caw.datasets.doctorates()
RATIOS = TABLE / np.outer(TABLE.sum(axis=1), TABLE.sum()) * TABLE.to_numpy().sum()
CASES, WORKED = reference("revision"), reference("implied")["far from its place"]
ROWS, COLUMNS = (np.array(CASES["no move"][f"{s}_principal"])[:, :2] for s in ("rows", "columns"))
ROW = "Row Anthropology"


@pytest.fixture
def output(lab):
    output = lab.run("table = caw.datasets.doctorates()\nw = caw.explore(table)\nw")
    button(output, ROW).wait_for()
    return output


@pytest.fixture(params=["saved page", "JupyterLab"])
def widget(request, show):
    saved = request.param == "saved page"
    return (show(caw.explore(TABLE)) if saved else request.getfixturevalue("output")).locator(
        ".caw"
    )


def hold_at_the_worked_place(widget):
    ruler = Ruler(places(widget, "Row"), ROWS)
    way = ruler.pixels(list(WORKED["to"].values())) - place(widget, ROW)
    drag(button(widget, ROW), *way, release=False)
    return ruler


def test_revise_gives_the_cost_and_says_nothing_of_counts(widget):
    hold_at_the_worked_place(widget)
    lost = 100 * (CASES["no move"]["explained_1_2"] - CASES["one row"]["explained_1_2"])
    meter = region(widget, "Fit").get_by_role("meter")
    assert float(meter.get_attribute("aria-valuenow")) == pytest.approx(lost, abs=0.02)
    expect(widget.get_by_role("status")).to_have_text(
        "Anthropology moved. This plane explains 93.3% of the inertia; the optimum is 95.3%."
    )
    expect(widget.locator(".caw-allowed")).to_have_count(0)
    widget.page.mouse.up()
    drag(button(widget, "Row Chemistry"), -30, 0)
    expect(region(widget, "Fit")).to_contain_text(f", Anthropology −{lost:.1f}")
    assert violations(widget.page) == []


def test_the_keyboard_asks_the_same_questions(widget):
    button(widget, "Row Economics").press("Tab")
    widget.page.keyboard.press("Space")
    expect(region(widget, "Profile")).to_contain_text("1,958 in all")
    lines = profile(widget)
    assert list(lines) == list(RATIOS.loc["Anthropology"].sort_values(ascending=False).index)
    assert lines["1960"] == [f"{69 / 1958:.1%}", f"{TABLE['1960'].sum() / TABLE.sum().sum():.1%}"]
    expect(widget.get_by_role("tooltip")).to_be_visible()
    widget.page.keyboard.press("ArrowRight")
    expect(region(widget, "Fit").get_by_role("meter")).to_be_visible()
    expect(widget.get_by_role("tooltip")).to_have_count(0)


def test_a_selection_moves_as_one_and_is_undone_as_one(widget):
    before = places(widget, "Row")
    button(widget, ROW).click()
    button(widget, "Row Others").press("Shift+Space")
    for move in (
        lambda: drag(button(widget, ROW), 20, 0),
        lambda: button(widget, "Row Others").press("Shift+ArrowRight"),
    ):
        move()
        expect(widget.get_by_role("status")).to_contain_text("and 1 more moved")
        steps = [[0, 0]] * 10 + [[20, 0]] * 2
        np.testing.assert_allclose(places(widget, "Row") - before, steps, atol=0.2)
        widget.page.keyboard.press("Control+z")
        expect(button(widget, "Reset")).to_be_disabled()


def test_a_selected_column_has_an_axis_on_which_rows_are_read(widget):
    before, at = places(widget, "Row"), TABLE.columns.get_loc("1971")
    button(widget, "Column 1971").click()
    np.testing.assert_array_equal(places(widget, "Row"), before)
    fitted = 1 + ROWS @ (COLUMNS[at] / np.sqrt(reference("ca")["doctorates"]["eigenvalues"][:2]))
    pairs = zip(TABLE.index, RATIOS["1971"], fitted, strict=True)
    known = {name: [f"{true:.2f}", f"{mapped:.2f}"] for name, true, mapped in pairs}
    expect(region(widget, "Profile")).to_contain_text("True")
    assert profile(widget) == known

    ends = "(all) => all.map((l) => [l.x1, l.y1, l.x2, l.y2].map((end) => end.baseVal.value))"
    (axis,) = np.array(widget.locator(".caw-axis").evaluate_all(ends))
    drops = np.array(widget.locator(".caw-drops line").evaluate_all(ends))
    along = (axis[2:] - axis[:2]) / np.hypot(*(axis[2:] - axis[:2]))
    np.testing.assert_allclose((drops[:, 2:] - drops[:, :2]) @ along, 0, atol=0.01)
    assert np.corrcoef(drops[:, 2:] @ along, fitted)[0, 1] > 0.9999

    expect(widget).to_contain_text("so the axis misses its point")
    assert "−" not in "".join(widget.locator(".caw-calibrated text").all_text_contents())

    reading = widget.locator(".caw-reading")
    button(widget, "Row Chemistry").hover()
    expect(reading).to_have_text("map {1}, true {0}".format(*known["Chemistry"]))
    button(widget, "Row Biology").press("Tab")
    expect(reading).to_have_text("map {1}, true {0}".format(*known["Agriculture"]))
    button(widget, "Axis of 1971: observed ÷ expected").press("Enter")
    expect(widget.locator(".caw-axis")).to_have_count(0)


def test_undo_covers_labels_and_a_drag_is_true_in_full_screen(widget):
    page, text = widget.page, label(widget, "Chemistry")
    start = centre(text)
    drag(text, -20, -50)
    page.keyboard.press("Alt+ArrowUp")
    for step in ([-20, -50], [0, 0]):
        button(widget, "Undo").click()
        np.testing.assert_allclose(centre(text) - start, step, atol=1)

    button(widget, "Full screen").click()
    expect(button(widget, "Full screen")).to_have_attribute("aria-pressed", "true")
    next_frame(page)
    assert widget.bounding_box() == {"x": 0, "y": 0, **page.viewport_size}
    start = place(widget, ROW)
    drag(button(widget, ROW), 60, -40)
    np.testing.assert_allclose(place(widget, ROW) - start, [60, -40], atol=0.5)
    button(widget, "Full screen").press("Enter")
    page.wait_for_function("document.fullscreenElement === null")


def test_the_drag_and_its_cost_fit_a_laptop(lab, output):
    size = lab.page.viewport_size
    lab.page.set_viewport_size({"width": 1366, "height": 657})
    try:
        button(output, ROW).click()
        for name, said in (("Revise", "the optimum"), ("What if", "Sampling would hardly")):
            button(output, name).click()
            drag(button(output, ROW), 60, -40)
            expect(output.get_by_role("status")).to_contain_text(said)
            assert output.locator(".caw").bounding_box()["height"] <= 536
    finally:
        lab.page.set_viewport_size(size)


def test_python_hears_once_of_a_selection_that_moved(lab, output):
    lab.do("w.selection = {'columns': ['1960', '1965']}; fired = []")
    lab.do("w.observe(fired.append, 'revision')")
    expect(region(output, "Profile")).to_contain_text("2 ")
    drag(button(output, "Column 1960"), -30, 10)
    lab.until("[move.label for move in w.revision.moves], len(fired)", (["1965", "1960"], 1))


def test_of_a_thousand_columns_those_that_matter_are_in_view(show):
    table = np.random.default_rng(0).poisson(5, (6, 1000))
    table[0, 700] = table[1, 300] = 400
    page = show(caw.explore(table, selection={"rows": [0]}, drag="what_if"))
    assert next(iter(profile(page))) == "700"
    expect(region(page, "Profile")).to_contain_text("and 940 more")
    drag(button(page, "Row 0"), *(0.2 * (place(page, "Row 1") - place(page, "Row 0"))))
    chief = page.get_by_role("status").text_content().split("chiefly Column ")[1].split()[0]
    expect(region(page, "Profile").get_by_role("rowheader", name=chief)).to_be_in_viewport()
