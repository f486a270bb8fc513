"""From a survey's file to a map and its code, and a survey's saved page."""

import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

import ca_widgets as caw
from tests.browser.actions import button, overlapping, region, violations

FORM = Path(__file__).parents[1] / "inputs" / "surveys" / "library_form.csv"
TRAVEL = "4. How do you usually get there?"
TEA = caw.datasets.tea()[["Tea", "How", "how", "where", "price", "SPC", "age"]]


def role(scope, name):
    return scope.get_by_label(f"Role of {name}", exact=True)


def test_a_form_is_uploaded_changed_taken_back_and_copied_as_code_by_pointer_alone(lab, server):
    output, page = lab.run("w = caw.explore()\nw"), lab.page
    with page.expect_file_chooser() as asked:
        output.get_by_label("File", exact=True).click()
    asked.value.set_files(FORM)
    summary, labels = output.locator(".caw-summary"), output.locator(".caw-labels text")
    expect(summary).to_contain_text("11 active, 2 supplementary, 2 unused")
    expect(labels.nth(11)).to_be_visible()
    texts = labels.all_text_contents()
    assert (len(set(texts)), overlapping(labels)) == (len(texts), [])
    lab.do("first = w.analysis")

    role(output, TRAVEL).select_option("supplementary")
    expect(summary).to_contain_text("10 active, 3 supplementary")
    button(output, "Undo").click()
    expect(role(output, TRAVEL)).to_have_value("active")
    assert lab.value("w.analysis is first")
    button(output, "Redo").click()
    expect(role(output, TRAVEL)).to_have_value("supplementary")

    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    button(output, "Code").click()
    button(output, "Copy").click()
    expect(output.get_by_text("Copied.")).to_be_visible()
    shutil.copy(FORM, server.folder)
    lab.do(f"exec({page.evaluate('navigator.clipboard.readText()')!r}, again := {{}})")
    on_screen, repeated = (
        lab.value(f"{name}.revision.coordinates()[1].to_dict()") for name in ("w", "again['w']")
    )
    assert not any(label.startswith(TRAVEL) for label in on_screen[1])
    pd.testing.assert_frame_equal(pd.DataFrame(repeated), pd.DataFrame(on_screen), atol=1e-9)


def test_each_control_of_the_variables_pane_reaches_the_analysis(lab):
    output = lab.run("w = caw.explore(caw.datasets.tea()[['Tea', 'How', 'age', 'sex', 'SPC']])\nw")
    pane, active = region(output, "Variables"), "list(w.analysis.correlation_ratios.index)"
    categories = "list(w.analysis.columns.mass.index)"
    button(pane, "age").click()
    button(pane, "Make all below supplementary").click()
    expect(role(pane, "SPC")).to_have_value("supplementary")
    role(pane, "Tea").select_option("unused")
    expect(pane.get_by_role("listitem").first).to_contain_text("at least two active variables")
    expect(role(pane, "Tea")).to_have_value("active")

    pane.get_by_label("Read the numbers as").select_option("2")
    lab.until(f"'age' in {active}")
    button(pane, "How").click()
    pane.get_by_label("milk").click()
    lab.until(f"'How:milk' in {categories}", False)
    button(pane, "Merge levels").click()
    name = pane.get_by_label("Name of the merged level")
    for level in ("lemon", "other"):
        pane.get_by_label(f"Merge {level}").click()
    expect(name).to_have_value("lemon or other")
    name.fill("the rest")
    for _ in range(2):
        pane.get_by_label("Merge alone").click()
    button(pane, "Merge").click()
    button(pane, "Rename").click()
    pane.get_by_label("Name of the variable").fill("With")
    button(pane, "Rename").click()
    lab.until(f"{categories}[3:]", ["With:alone", "With:the rest"])

    pane.get_by_label("Method").select_option("pair")
    pane.get_by_label("Columns").select_option(label="SPC")
    lab.until("w.analysis.chi_square.dof", 2 * 6)
    pane.get_by_label("Weights").select_option(label="age")
    expected = caw.ca(pd.crosstab(TEA["Tea"], TEA["SPC"], TEA["age"], aggfunc="sum").fillna(0))
    lab.until("float(w.analysis.total_inertia)", pytest.approx(expected.total_inertia))


def test_one_click_says_whether_pasted_codes_are_records_or_counts(lab):
    output = lab.run("w = caw.explore()\nw")
    codes = pd.DataFrame(np.random.default_rng(0).integers(1, 4, (40, 3)), columns=list("ABC"))
    output.get_by_role("textbox").fill(codes.rename("p{}".format).to_csv(sep="\t"))
    button(output, "Analyse these cells").click()
    button(output, "Read as a survey’s records").click()
    expect(role(output, "A")).to_have_value("active")
    button(output, "Open").click()
    button(output, "Read the present data as a table").click()
    expect(button(output, "Column A")).to_be_visible()


def test_a_saved_page_is_read_only_and_offers_itself_without_the_records(show, tmp_path):
    people = TEA.set_axis([f"person {n}" for n in range(300)])
    page = show(caw.explore(people))
    expect(role(page, "Tea")).to_be_disabled()
    expect(button(page, "Code")).to_have_count(0)
    button(page, "How").click()
    expect(region(page, "Variables").get_by_label("milk")).to_be_disabled()
    assert violations(page) == []

    expect(page.get_by_text("This page holds each record’s answers.")).to_be_visible()
    assert "person 17" in page.content()
    with page.expect_download() as saved:
        button(page, "Save a page without them").click()
    saved.value.save_as(bare := tmp_path / "bare.html")
    assert "person 17" not in bare.read_text(encoding="utf-8")
    page.goto(bare.as_uri())
    page.locator(".caw-point").first.click()
    expect(button(page, "Save a page without them")).to_have_count(0)


def test_the_list_sorts_by_each_figure_on_the_chosen_dimensions(show):
    result = caw.mca(TEA.drop(columns="age"), supplementary=["SPC"])
    page = show(caw.explore(result, dims=(1, 3), panes="list"))
    columns, dims = result.columns, [1, 3]
    inertias = result.eigenvalues[dims]
    others = result.supplementary_columns.quality(dims)
    people, chosen = result.rows.principal[dims], pd.get_dummies(TEA.iloc[:, :6], prefix_sep=":")
    sizes = chosen.sum()
    means = (chosen.T.astype(float) @ people).div(sizes, axis=0) / np.sqrt(inertias)
    expected = {
        "contribution, ctr": columns.contribution[dims] @ inertias / inertias.sum(),
        "cos²": pd.concat([columns.quality(dims), others]),
        "mass": sizes,
        "test value": means.abs().max(axis=1) * np.sqrt(sizes * 299 / (300 - sizes)),
    }
    lines = region(page, "Rows and columns").get_by_role("option")
    for name, figures in expected.items():
        button(page, f"Sort by {name}").click()
        for line, label in enumerate(figures.nlargest(4).index):
            expect(lines.nth(line)).to_have_attribute("title", label)
    expect(lines.first).to_contain_text(f"{expected['test value'].max():.1f}")


def test_a_choice_made_on_opening_is_reversed_in_one_click_and_undone(lab):
    export = FORM.parents[1] / "exports" / "survey_tool.csv"
    output = lab.run(f"w = caw.explore({str(export)!r})\nw")
    choices = output.get_by_role("group", name="Choices made on opening")
    button(choices, "Weight by 'weight'").click()
    expect(choices).to_contain_text("weighted by 'weight'")
    assert lab.value("w.analysis.rows.mass.nunique() > 1")
    button(output, "Undo").click()
    button(choices, "3 choices made").click()
    expect(choices.get_by_role("listitem").nth(0)).to_contain_text("not weighted")
    expect(choices.get_by_role("listitem").nth(1)).to_contain_text("personal data: 'IPAddress'")
