import math
import re

import pytest
from playwright.sync_api import expect

from tests.browser.actions import button, drag, label, region, violations
from tests.browser.screen import Ruler, places
from tests.browser.settings import busy_kernel, fingers, looking
from tests.oracle import axis_signs, labelled, reference

SMOKING = "caw.datasets.smoking()"


def open_steps(lab, arguments):
    output = lab.run(f"w = caw.steps({arguments}); w")
    button(output, "Next").wait_for()
    return output


def cell(output, address):
    return output.locator(f'[data-figure="{address}"]')


def formula(output):
    return region(output, "Formula").get_by_role("math")


def lit(output):
    return output.locator("td[data-tone]")


def evaluate(text):
    """The value of arithmetic as the widget spells it."""
    for sign, python in {"−": "-", "×": "*", "²": "**2"}.items():
        text = text.replace(sign, python)
    return eval(re.sub(r"√([\d.]+)", r"√(\1)", text).replace("√", "sqrt"), {"sqrt": math.sqrt})


def test_the_table_grows_step_by_step_and_python_follows(lab):
    output = open_steps(lab, SMOKING)
    output.get_by_label("Keep earlier lines").check()
    # 20 cells with more lines in each, 9 rows and columns with more margins, and the corner.
    for lines, margins, corners in [(3, 2, 2), (5, 2, 2), (5, 4, 3), (6, 6, 5), (6, 11, 8)]:
        expect(output.locator("[data-figure]")).to_have_count(20 * lines + 9 * margins + corners)
        button(output, "Next").click()
    expect(region(output, "Map")).to_be_visible()
    lab.until("w.step", 6)
    lab.do("w.step = 1; w.precision = 5")
    expect(cell(output, "cell proportion 0 0")).to_have_text("0.02073")
    output.get_by_label("Decimals").select_option("2")
    expect(cell(output, "cell proportion 0 0")).to_have_text("0.02")
    lab.until("w.precision", 2)


def test_pointing_shows_the_formula_and_lights_its_sources(lab):
    output = open_steps(lab, f"{SMOKING}, step=4")
    cell(output, "cell residual 2 0").hover()
    expect(region(output, "Formula")).to_contain_text(
        "row Senior employees, column None. The cell holds 25, where independence would put 16.12."
    )
    expect(formula(output)).to_have_accessible_name(
        re.compile(re.escape("= (0.130 − 0.264 × 0.316) / √(0.264 × 0.316) = 0.159"))
    )
    expect(lit(output)).to_have_text(["0.264", "0.130", "0.316"])
    # The profiles are put away by now, so their counts stand in for them.
    button(output, "Next").click()
    cell(output, "rows distance 0 0").hover()
    expect(lit(output)).to_have_text(["4", "2", "3", "2", "0.316", "0.233", "0.321", "0.130"])


@pytest.mark.parametrize("table", ["caw.datasets.hair_eye()", "[[3.5, 1], [2, 4], [5.5, 5]]"])
def test_every_formula_works_out_to_its_figure_and_the_table_holds_still(lab, table):
    output = open_steps(lab, f"{table}, step=5, precision=8")
    output.get_by_label("Keep earlier lines").check()
    seen = output.evaluate(
        """async (output) => {
            const seen = [], find = (selector) => output.querySelector(selector);
            for (const cell of output.querySelectorAll("[data-figure]")) {
                cell.focus({preventScroll: true});
                while (cell.ariaCurrent !== "true") await new Promise((done) => setTimeout(done));
                const card = find("[aria-label=Formula]");
                const gap = find(".caw-scroller").getBoundingClientRect().top
                    - card.getBoundingClientRect().bottom;
                const spelled = card.querySelector("[role=math]").ariaLabel;
                seen.push([cell.dataset.figure, cell.textContent, spelled, card.textContent, gap]);
            }
            return seen;
        }"""
    )
    assert len(seen) > 70
    for address, text, spelled, words, gap in seen:
        *_, working, result = spelled.split(" = ")
        assert result == text, address
        assert not re.search("NaN|Infinity|undefined", words), address
        assert gap == pytest.approx(seen[0][-1], abs=1), address
        if "count" not in address:
            assert evaluate(working) == pytest.approx(evaluate(text), abs=5e-7), spelled


def test_keys_and_a_finger_choose_figures(lab):
    output = open_steps(lab, SMOKING)
    cells = lab.cell_count
    button(output, "Next").focus()
    for key in ["Tab", "ArrowUp", "End", "ArrowDown", "x", "d", "d"]:
        lab.page.keyboard.press(key)
    expect(formula(output)).to_have_accessible_name(re.compile("= 18 / 193 = 0.093$"))
    assert lab.cell_count == cells
    with fingers(lab.page) as swipe:
        swipe(cell(output, "columns total 0 3"))
    expect(formula(output)).to_have_accessible_name(re.compile(r"= 2 \+ 4 \+ 4 \+ 13 \+ 2 = 25$"))


def test_the_last_step_is_the_map_and_its_points_move(lab):
    output = open_steps(lab, f"{SMOKING}, step=6")
    button(output, "Row Secretaries").wait_for()
    expected = labelled(reference("ca")["smoking"]["rows"]["principal"]).to_numpy()[:, :2]
    figures = region(output, "Principal coordinates").locator("td")
    before = figures.all_inner_texts()
    shown = [[evaluate(before[2 * i + k]) for k in (0, 1)] for i in range(5)]
    expected = expected * axis_signs(shown, expected)
    assert shown == pytest.approx(expected, abs=5e-4)
    Ruler(places(output, "Row"), expected)

    drag(button(output, "Row Secretaries"), 40, 30)
    expect(output.get_by_role("status")).to_contain_text("Secretaries moved.")
    assert figures.all_inner_texts()[10:] != before[10:]
    button(output, "5 Coordinates").click()
    button(output, "Next").click()
    expect(output.get_by_role("status")).to_contain_text("Secretaries moved.")
    button(output, "Reset").click()
    expect(figures).to_have_text(before)


def test_late_replies_do_not_take_the_student_back(lab):
    output = open_steps(lab, SMOKING)
    lab.do("seen = []; w.observe(lambda change: seen.append(change['new']), 'step')")
    with busy_kernel(lab):
        for _ in range(3):
            button(output, "Next").click()
        expect(button(output, "4 SVD")).to_have_attribute("aria-pressed", "true")
        output.locator(".caw-steps").evaluate(
            """(buttons) => {
                window.changes = 0;
                new MutationObserver(() => changes++)
                    .observe(buttons, {subtree: true, attributeFilter: ["aria-pressed"]});
            }"""
        )
    lab.until("seen", [2, 3, 4])
    lab.do("w.precision = 1")
    expect(output.get_by_label("Decimals")).to_have_value("1")
    assert lab.page.evaluate("changes") == 0


def test_an_observers_error_is_shown(lab):
    output = open_steps(lab, SMOKING)
    lab.do("w.observe(lambda change: 1 / 0, 'step')")
    button(output, "Next").click()
    expect(output.get_by_role("alert")).to_contain_text("ZeroDivisionError")


@pytest.mark.parametrize(("width", "dark"), [(600, True), (1100, False)])
def test_it_is_accessible_and_labels_are_text(lab, width, dark):
    markup = "<img src=x> $a$"
    output = open_steps(lab, f"{SMOKING}.rename(index={{'Senior managers': {markup!r}}}), step=5")
    with looking(output, width, dark):
        expect(region(output, "Formula")).to_contain_text(markup)
        assert violations(lab.page) == []
        assert output.locator(".caw").evaluate("(root) => root.scrollWidth") == width
        button(output, "Next").click()
        expect(label(output, markup)).to_be_visible()
        assert violations(lab.page) == []


def test_on_a_laptop_the_question_the_formula_and_the_last_figure_are_in_sight_together(lab):
    size = lab.page.viewport_size
    # That leaves the notebook 536 px.
    lab.page.set_viewport_size({"width": 1366, "height": 657})
    try:
        output = open_steps(lab, "caw.datasets.doctorates(), question='Why?'")
        for _ in range(5):
            output.locator("[data-figure]").last.focus()
            assert output.locator(".caw").bounding_box()["height"] <= 536
            button(output, "Next").click()
        assert output.locator(".caw").bounding_box()["height"] <= 536
        output.get_by_label("Your answer").fill("Because.")
        lab.until("w.answers", ("Because.",))
    finally:
        lab.page.set_viewport_size(size)


def test_each_step_says_what_the_zeros_of_independence_mean(lab):
    output = open_steps(lab, "[[1, 2], [2, 4]]")
    for words in ("no association", "same profile", "distance is 0", "are 0", "no dimensions"):
        expect(output.locator(".caw-explanation")).to_contain_text(words)
        assert not re.search("NaN|undefined", output.locator(".caw-calculation").text_content())
        button(output, "Next").click()
    expect(output.get_by_role("img", name="Every point at the origin")).to_be_visible()
