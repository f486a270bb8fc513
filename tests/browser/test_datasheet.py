"""Editing counts, and opening a table, in JupyterLab."""

from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import expect

import ca_widgets as caw
from tests.browser.actions import button, drag, place, region, violations
from tests.browser.screen import Ruler, places
from tests.browser.settings import busy_kernel

INPUTS = Path(__file__).parents[1] / "inputs"
SMOKING = caw.datasets.smoking()


@pytest.fixture
def output(lab):
    output = lab.run("table = caw.datasets.smoking()\nw = caw.explore(table)\nw")
    button(output, "Table").click()
    return output


def cell(output, name):
    return output.get_by_role("textbox", name=name, exact=True)


def enter(output, name, text):
    cell(output, name).fill(text)
    cell(output, name).press("Enter")


def paste(field, text):
    field.evaluate(
        """(field, text) => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            field.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true}));
        }""",
        text,
    )


def wait_for_fit(lab, table):
    counts = np.asarray(table, dtype=float)
    expected = np.outer(counts.sum(axis=1), counts.sum(axis=0)) / counts.sum()
    inertia = np.sum((counts - expected) ** 2 / expected) / counts.sum()
    lab.until(f"w.analysis is not None and abs(w.analysis.total_inertia - {inertia}) < 1e-12")


def test_an_edit_refits_and_undo_brings_back_the_discarded_move(lab, output):
    drag(button(output, "Row Secretaries"), 30, -30)
    moved = places(output, "Column")
    enter(output, "Senior managers, Heavy", "9")
    edited = SMOKING.copy()
    edited.loc["Senior managers", "Heavy"] = 9
    wait_for_fit(lab, edited)
    expect(output.get_by_role("status")).to_contain_text("Drag any point")
    expect(cell(output, "Junior managers, Heavy")).to_be_focused()
    old, new = (caw.ca(each).rows.principal[[1, 2]].to_numpy() for each in (SMOKING, edited))
    Ruler(places(output, "Row"), new * np.sign(edited.sum(axis=1).to_numpy() @ (old * new)))
    assert lab.value("table.equals(caw.datasets.smoking())")

    button(output, "Undo").click()
    expect(cell(output, "Senior managers, Heavy")).to_have_value("2")
    expect(output.get_by_role("status")).to_contain_text("Secretaries moved")
    back = places(output, "Column")
    np.testing.assert_allclose(back - back[0], moved - moved[0], atol=0.1)
    button(output, "Redo").click()
    expect(cell(output, "Senior managers, Heavy")).to_have_value("9")


def test_edits_made_while_the_kernel_is_busy_are_undone_one_at_a_time(lab, output):
    names = [f"{row}, None" for row in SMOKING.index[:3]]
    cell(output, names[0]).wait_for()
    with busy_kernel(lab):
        for name, text in zip(names, ("11", "12", "13"), strict=True):
            enter(output, name, text)
        button(output, "Undo").click()
    edited = SMOKING.copy()
    edited.iloc[:2, 0] = [11, 12]
    wait_for_fit(lab, edited)
    expect(cell(output, names[2])).to_have_value("25")
    button(output, "Undo").click()
    expect(cell(output, names[1])).to_have_value("4")
    expect(cell(output, names[0])).to_have_value("11")
    button(output, "Redo").click(click_count=2)
    expect(cell(output, names[2])).to_have_value("13")


def test_a_drag_goes_on_when_a_refit_lands_in_it(lab, output):
    cell(output, "Secretaries, Light").fill("9")
    with busy_kernel(lab):
        drag(button(output, "Row Secretaries"), 20, -20, release=False)
    expect(output.get_by_role("status")).to_contain_text("Drag any point")
    end = place(output, "Row Secretaries") + 50
    lab.page.mouse.move(*end)
    lab.page.mouse.up()
    lab.until("[move.label for move in w.revision.moves]", ["Secretaries"])
    expect(cell(output, "Secretaries, Light")).to_have_value("9")


def test_a_block_is_pasted_whole_or_not_at_all(lab, output):
    start = cell(output, "Junior employees, Medium")
    paste(start, "1\t2\n3\tmany\n")
    expect(output.get_by_role("alert")).to_contain_text(
        "Secretaries × Heavy: “many” is not a number"
    )
    paste(start, "1\t2\t3\n")
    expect(output.get_by_role("alert")).to_contain_text("room for 2 × 2")
    expect(start).to_have_value("33")
    paste(start, "1\t2\r\n3\t4\r\n")
    edited = SMOKING.copy()
    edited.iloc[3:, 2:] = [[1, 2], [3, 4]]
    wait_for_fit(lab, edited)
    expect(output.get_by_role("alert")).to_have_count(0)


def test_a_bad_entry_is_refused_in_place_and_loses_nothing(lab, output):
    drag(button(output, "Row Secretaries"), 30, -30)
    field = cell(output, "Secretaries, Light")
    enter(output, "Secretaries, Light", "-4")
    expect(output.get_by_role("alert")).to_contain_text("“-4” is negative")
    expect(field).to_have_attribute("aria-invalid", "true")
    expect(field).to_have_value("-4")
    field.press("Escape")
    expect(field).to_have_value("6")

    paste(cell(output, "Senior managers, None"), "1\t1\t1\t1\n" * 5)
    expect(output.get_by_role("alert")).to_contain_text("no association")
    button(output, "Put the counts back").click()
    expect(field).to_have_value("6")
    assert lab.value("len(w.revision.moves)") == 1
    wait_for_fit(lab, SMOKING)


def test_an_emptied_row_is_left_out_with_a_warning_and_can_be_filled_again(lab, output):
    paste(cell(output, "Secretaries, None"), "0\t0\t0\t0")
    expect(output.get_by_role("alert")).to_contain_text("Secretaries")
    expect(button(output, "Row Secretaries")).to_have_count(0)
    enter(output, "Secretaries, None", "5")
    expect(button(output, "Row Secretaries")).to_be_visible()


def test_an_empty_explorer_opens_a_data_set_pasted_cells_and_a_file(lab):
    output = lab.run("w = caw.explore()\nw")
    expect(region(output, "Open a table")).to_be_visible()
    assert violations(lab.page) == []
    button(output, "Age and health").click()
    wait_for_fit(lab, caw.datasets.health())

    button(output, "Open").click()
    output.get_by_label("Pasted cells").fill(SMOKING.to_csv(sep="\t"))
    button(output, "Analyse these cells").click()
    expect(button(output, "Row Secretaries")).to_be_visible()
    wait_for_fit(lab, SMOKING)

    button(output, "Open").click()
    output.get_by_label("File", exact=True).set_input_files(INPUTS / "pivot.xlsx")
    expect(region(output, "Map")).to_be_visible()
    expect(button(output, "Row Secretaries")).to_have_count(0)


def test_a_reading_error_is_shown_in_place_and_can_be_mended_there(lab):
    output = lab.run("w = caw.explore()\nw")
    text = "\tA\tB\tC\nx\t5\t\t1\ny\t2\t7\t3\nz\t1\t2\t9\n"
    output.get_by_label("Pasted cells").fill(text)
    button(output, "Analyse these cells").click()
    expect(output.get_by_role("alert")).to_contain_text("Row 'x', column 'B'")
    expect(output.get_by_label("Pasted cells")).to_have_value(text)
    output.get_by_label("Empty cells are zero").check()
    button(output, "Read again").click()
    wait_for_fit(lab, [[5, 0, 1], [2, 7, 3], [1, 2, 9]])
