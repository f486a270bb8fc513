"""The explorer with a kernel behind it."""

import shutil
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import expect

import ca_widgets as caw
from tests.browser.actions import button, centre, drag, label, place, region, selected, violations
from tests.browser.lab import Notebook
from tests.browser.screen import Ruler, places
from tests.browser.settings import busy_kernel
from tests.oracle import reference

CASES = reference("revision")
ROW = "Row Anthropology"
LESSON = Path(__file__).parents[2] / "notebooks" / "01-drag-to-revise.ipynb"


def known(case, side):
    return np.array(CASES[case][f"{side}_principal"])[:, :2]


@pytest.fixture
def output(lab):
    output = lab.run("w = caw.explore(caw.datasets.doctorates())\nw")
    button(output, ROW).wait_for()
    return output


@pytest.fixture
def notebook(browser, server):
    shutil.copy(LESSON, server.folder)
    with closing(Notebook(browser, server, LESSON.name)) as notebook:
        yield notebook


def test_a_drag_in_the_first_lesson_reaches_the_kernel(notebook):
    notebook.run_all()
    notebook.do("w = Out[1]; fired = []; w.observe(fired.append, 'revision')")
    notebook.reveal("caw.explore")
    widget = notebook.page.locator(".caw").first
    button(widget, ROW).scroll_into_view_if_needed()
    ruler = Ruler(places(widget, "Row"), known("no move", "rows"))
    columns = places(widget, "Column")

    drag(button(widget, ROW), 80, -50, release=False)
    assert np.abs(places(widget, "Column") - columns).max() > 10
    dashed = widget.locator(".caw-revised")
    line = dashed.get_attribute("d")
    notebook.page.mouse.move(*(place(widget, ROW) + 15))
    expect(dashed).not_to_have_attribute("d", line)
    assert notebook.value("len(w.revision.moves)") == 0

    on_screen = places(widget, "Row"), places(widget, "Column")
    notebook.page.mouse.up()
    notebook.until("len(w.revision.moves)", 1)
    in_kernel = notebook.value(
        "[each[[1, 2]].values.tolist() for each in w.revision.coordinates()]"
    )
    for pixels, values in zip(on_screen, in_kernel, strict=True):
        np.testing.assert_allclose(ruler.pixels(values), pixels, atol=0.1)
    share = notebook.value("w.revision.explained()")
    expect(widget.get_by_role("status")).to_contain_text(f"explains {share:.1%}")
    assert notebook.value("len(fired)") == 1
    assert notebook.errors == []


def test_dragging_stays_live_while_the_kernel_is_busy(lab, output):
    with busy_kernel(lab):
        for name in (ROW, "Row Physics", "Row Others"):
            columns = places(output, "Column")
            drag(button(output, name), 30, -40)
            assert np.abs(places(output, "Column") - columns).max() > 1
        on_screen = places(output, "Column")
    lab.until("[move.label for move in w.revision.moves]", ["Anthropology", "Physics", "Others"])
    np.testing.assert_array_equal(places(output, "Column"), on_screen)


def test_setting_the_revision_moves_the_points(lab, output):
    ruler = Ruler(places(output, "Row"), known("no move", "rows"))
    lab.do("w.revision = w.revision.move_row('Anthropology', {1: -0.15, 2: 0.1})")
    expect(output.get_by_role("status")).to_contain_text("Anthropology moved")
    np.testing.assert_allclose(
        places(output, "Column"), ruler.pixels(known("one row", "columns")), atol=0.1
    )
    button(output, "Undo").click()
    lab.until("w.revision.moves", ())


def test_the_view_is_linked_both_ways(lab, output):
    button(output, "Row Others").click()
    output.get_by_label("Scaling").select_option("biplot")
    button(output, "Dimension 5").click()
    start = centre(label(output, "1960")) - place(output, "Column 1960")
    drag(label(output, "1960"), -30, 20)
    lab.until("list(w.label_offsets.get('columns', {}))", ["1960"])
    np.testing.assert_allclose(
        lab.value("w.label_offsets['columns']['1960']") - start, [-30, 20], atol=2
    )
    assert lab.value("w.selection, w.scaling, w.dims") == (
        {"rows": ["Others"], "columns": []},
        "biplot",
        (1, 2, 3, 5),
    )

    lab.do("w.selection = {'columns': ['1965']}; w.scaling = 'symmetric'; w.dims = (2, 3)")
    expect(button(output, "Dimension 1")).to_have_attribute("aria-pressed", "false")
    assert selected(output) == ["Column 1965"]
    Ruler(places(output, "Row"), np.array(CASES["no move"]["rows_principal"])[:, 1:3])


def test_two_views_of_one_widget_agree_and_two_widgets_do_not(lab, output):
    second = lab.run("w")
    other = lab.run("v = caw.explore(caw.datasets.doctorates())\nv")
    button(other, ROW).wait_for()
    drag(button(second, ROW), 50, -50)
    expect(output.get_by_role("status")).to_contain_text("Anthropology moved")
    first, again = (places(each, "Column") for each in (output, second))
    np.testing.assert_allclose(first - first[0], again - again[0], atol=0.1)
    expect(other.get_by_role("status")).to_contain_text("Drag any point")
    lab.until("len(w.revision.moves), len(v.revision.moves)", (1, 0))
    for each in (output, second, other):
        button(each, "List").click()
    ids = lab.page.locator(".caw [id]").evaluate_all("(all) => all.map((each) => each.id)")
    assert len(set(ids)) == len(ids) > 0


def test_no_key_in_the_widget_touches_a_cell_but_shift_enter_runs_it(lab, output):
    lab.do("w.panes = ['spin']")
    lab.run("'the next cell'")
    button(output, "List").click()
    cells = lab.cell_count
    for target in (
        button(output, ROW),
        region(output, "Spin").locator(".caw-surface"),
        output.get_by_role("option").last,
        button(output, "Reset"),
        output.get_by_role("status"),
    ):
        target.click(force=True)
        for key in ("x", "d", "d", "a", "b", "m", "ArrowDown", "Escape", "x", "Shift+M"):
            lab.page.keyboard.press(key)
        assert lab.cell_count == cells
        assert output.locator(".caw").evaluate("(root) => root.matches(':focus-within')")
    lab.do("before = w")
    lab.page.keyboard.press("Shift+Enter")
    lab.until("w is not before")


def test_a_key_is_still_guarded_after_the_focused_element_has_gone(lab, output):
    cells = lab.cell_count
    output.get_by_label("Scaling").select_option("row")
    button(output, "Hide the columns").click()
    lab.page.keyboard.press("x")
    button(output, "Row Physics").click()
    output.get_by_role("button", name="Make Physics supplementary").focus()
    lab.page.keyboard.press("Escape")
    lab.page.keyboard.press("x")
    assert lab.cell_count == cells
    assert output.locator(".caw").evaluate("(root) => root.matches(':focus-within')")


def test_an_error_in_an_observer_is_shown(lab, output):
    lab.do("w.observe(lambda change: 1 / 0, 'revision')")
    drag(button(output, ROW), 30, 30)
    expect(output.get_by_role("alert")).to_contain_text("ZeroDivisionError")


def test_the_widget_follows_the_theme(lab, output):
    root = output.locator(".caw")
    expect(root).to_have_css("background-color", "rgb(255, 255, 255)")
    try:
        lab.command("apputils:change-theme", theme="JupyterLab Dark")
        expect(root).to_have_css("background-color", "rgb(17, 17, 17)")
        assert violations(lab.page) == []
    finally:
        lab.command("apputils:change-theme", theme="JupyterLab Light")
        expect(root).to_have_css("background-color", "rgb(255, 255, 255)")
        expect(lab.page.locator("#jupyterlab-splash")).to_have_count(0)


def test_a_point_becomes_supplementary_and_active_again_without_mirroring(lab):
    table, name = caw.datasets.smoking(), "Junior employees"
    output = lab.run("w = caw.explore(caw.datasets.smoking())\nw")
    button(output, f"Row {name}").click()
    before = places(output, "Column")
    button(output, f"Make {name} supplementary").click()
    lab.until("list(w.analysis.supplementary_rows.principal.index)", [name])
    expect(button(output, f"Make {name} active")).to_be_enabled()
    old, new = (caw.ca(t).columns.principal[[1, 2]] for t in (table, table.drop(index=name)))
    assert ((old * new).sum() < 0).all(), "The sign rule should reverse both axes here."
    Ruler(places(output, "Column"), -new)

    button(output, f"Make {name} active").click()
    expect(button(output, f"Make {name} supplementary")).to_be_enabled()
    np.testing.assert_allclose(places(output, "Column"), before, atol=0.1)
