"""Work outlasts running the cell again, a restart, and the closing of a saved page."""

import json
from pathlib import Path

import pytest
from playwright.sync_api import expect

import ca_widgets as caw
from tests.browser.actions import button, drag, label, violations
from tests.browser.lab import Notebook

TABLE = caw.datasets.smoking()
FORM = Path(__file__).parents[1] / "inputs" / "surveys" / "library_form.csv"


def picture(scope):
    """All that the map draws: where each point is, and each label and outline."""
    scope.page.mouse.move(0, 0)
    scope.page.wait_for_timeout(300)
    return scope.evaluate(
        """(scope) => {
            const map = scope.querySelector(".caw-labels").closest("svg");
            const origin = map.getBoundingClientRect();
            return [...scope.querySelectorAll(".caw-point, .caw-labels text")].map((each) => {
                const {x, y} = each.getBoundingClientRect();
                const name = each.ariaLabel ?? each.textContent;
                return [name, Math.round(x - origin.x), Math.round(y - origin.y)];
            }).sort();
        }"""
    )


def keep_group(scope, name):
    button(scope, "Row Secretaries").click()
    button(scope, "Row Junior employees").click(modifiers=["Shift"])
    scope.get_by_label("Name of the group").fill(name)
    button(scope, "Keep as a group").click()


def downloaded(page):
    with page.expect_download() as download:
        button(page, "Save").click()
    return download.value


@pytest.fixture
def own_lab(browser, server):
    """A notebook whose kernel can be restarted."""
    cells = [
        "import ca_widgets as caw\ncaw.explore(remember='pasted.json')",
        "caw.explore(remember='work/uploaded.json')",
    ]
    lab = Notebook(browser, server, "remembered.ipynb", cells)
    yield lab
    lab.close()


def test_the_same_pictures_return_after_a_restart(own_lab):
    lab = own_lab
    lab.page.set_viewport_size({"width": 1340, "height": 2400})
    lab.run_all()
    table, survey = (lab.page.locator(".jp-OutputArea").nth(n) for n in (0, 1))
    table.get_by_label("Pasted cells").fill(TABLE.to_csv(sep="\t"))
    button(table, "Analyse these cells").click()
    button(table, "Table").click()
    table.get_by_role("textbox", name="Secretaries, Heavy").fill("9")
    lab.page.keyboard.press("Enter")
    expect(table.locator("[data-state]")).to_have_count(0)
    drag(button(table, "Row Junior managers"), -30, 25)
    keep_group(table, "Staff")
    drag(label(table, "Light"), 30, -25)
    drag(label(table, "Heavy"), -20, 30)
    survey.get_by_label("File", exact=True).set_input_files(FORM)
    role = survey.get_by_label("Role of").filter(has=lab.page.locator("option")).nth(4)
    role.select_option("unused")
    expect(role).to_have_value("unused")
    expect(survey.locator(".caw-late")).to_have_count(0)
    roles = "(all) => all.map((each) => each.value)"
    before = picture(table), picture(survey), survey.get_by_label("Role of").evaluate_all(roles)

    lab.restart()
    lab.run_all()
    expect(table.get_by_role("textbox", name="Secretaries, Heavy")).to_have_value("9")
    expect(role).to_have_value("unused")
    expect(table.get_by_text("Staff", exact=True).first).to_be_visible()
    after = picture(table), picture(survey), survey.get_by_label("Role of").evaluate_all(roles)
    assert after == before


@pytest.mark.parametrize("remember", [None, "committed.json"])
def test_shift_enter_commits_the_field_and_the_work_comes_back(lab, remember):
    output = lab.run(f"caw.explore(caw.datasets.smoking(), panes='table', remember={remember!r})")
    count = output.get_by_role("textbox", name="Secretaries, Heavy")
    count.click()
    count.fill("77")
    output.locator(".caw").evaluate("(old) => old.dataset.old = true")
    lab.page.keyboard.press("Shift+Enter")
    expect(output.locator("[data-old]")).to_have_count(0)
    if not remember:
        expect(count).to_have_value("2")
        button(output, "Bring it back").click()
    expect(count).to_have_value("77")


def test_save_writes_beside_the_notebook_and_shows_the_line_that_resumes(lab, server):
    output = lab.run("caw.explore(caw.ca(caw.datasets.smoking(), title='<i>Staff</i>'))")
    save = button(output, "Save")
    expect(save).not_to_have_class("caw-button caw-unsaved")
    keep_group(output, "Typists")
    expect(save).to_have_class("caw-button caw-unsaved")
    save.click()
    expect(output.locator("code")).to_have_text("caw.explore('i-staff-i.json')")
    expect(save).not_to_have_class("caw-button caw-unsaved")
    assert violations(lab.page) == []
    groups = caw.load(server.folder / "i-staff-i.json").groups
    assert groups == {"rows": {"Typists": ["Secretaries", "Junior employees"]}}


def test_a_saved_page_downloads_a_file_that_load_opens(show, tmp_path):
    table = TABLE.set_axis([2**60 + n for n in range(4)], axis=1)
    page = show(caw.explore(table, flip=1, question="Who smokes?"))
    drag(button(page, "Row Junior managers"), -30, 25)
    keep_group(page, "Typists")
    drag(label(page, "Senior managers"), 30, -25)
    page.locator("textarea").fill("Managers </script>")
    expect(button(page, "Save")).to_have_class("caw-button caw-unsaved")
    w = caw.load(downloaded(page).path())
    expect(button(page, "Save")).to_have_class("caw-button")
    assert w.analysis.columns.mass.index.tolist() == table.columns.tolist()
    assert (w.question, w.answers) == ("Who smokes?", ("Managers </script>",))
    assert picture(show(w).locator("main")) == picture(page.locator("main"))


@pytest.mark.filterwarnings("ignore::ca_widgets.InputWarning")
def test_a_survey_page_gives_no_unused_column_and_without_records_saves_itself(new_page, tmp_path):
    records = caw.datasets.tea()[["Tea", "How", "where"]].assign(remark="my own words")
    w, page = caw.explore(caw.mca(records, unused=["remark"])), new_page()
    for kept, suffix in ((True, ".json"), (False, ".html")):
        w.save_html(path := tmp_path / f"{kept}.html", records=kept)
        assert "my own words" not in path.read_text()
        page.goto(path.as_uri())
        drag(label(page, "green"), 30, -25)
        download = downloaded(page)
        assert Path(download.suggested_filename).suffix == suffix
        download.save_as(path := tmp_path / f"saved{suffix}")
        if kept:
            assert list(caw.load(path).label_offsets["columns"]) == ["Tea:green"]
            assert json.loads(path.read_text())["source"]["reading"] is None
    before = picture(page.locator("main"))
    page.goto(path.as_uri())
    assert picture(page.locator("main")) == before
