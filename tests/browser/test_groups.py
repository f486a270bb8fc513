"""Describing a selection, groups on the map, and the Clusters pane."""

import numpy as np
import pytest
from playwright.sync_api import expect

import ca_widgets as caw
from tests.browser.actions import button, centre, drag, place, region, selected, sweep, violations

TEA = caw.datasets.tea()[["Tea", "How", "how", "where", "price", "SPC", "age"]]
SURVEY = caw.mca(TEA, supplementary=["SPC", "age"])
SPECIES, SITES = caw.datasets.dune_species(), caw.datasets.dune_sites()


def lines(scope):
    """The description on show: each line's label, and its two figures."""
    return scope.locator(".caw-features tbody tr").evaluate_all(
        "(all) => all.map((line) => [0, -2, -1].map((n) => [...line.cells].at(n).textContent))"
    )


def assert_describes(scope, frame, count=6):
    found = lines(scope)[:count]
    assert [label for label, *_ in found] == frame.index[:count].tolist()
    for label, *texts in found:
        figures = [float(text.rstrip("%")) / (100 if "%" in text else 1) for text in texts]
        expected = frame.loc[label, ["in group", "in all"]].tolist()
        assert figures == pytest.approx(expected, abs=0.0051, rel=0.005)


def means(scope):
    marks = scope.locator(".caw-mean")
    return np.array([centre(each) for each in marks.all()])


def test_a_saved_page_describes_a_selection_as_it_is_made_and_keeps_it(show):
    page = show(caw.explore(caw.ca(SPECIES), hide="columns"))
    button(page, "Select").click()
    sweep(
        page,
        place(page, "Row 17") + np.array([-15, 15]),
        place(page, "Row 19") + np.array([15, -15]),
        release=False,
    )
    assert_describes(page, caw.describe(caw.ca(SPECIES), [17, 19]))
    page.mouse.up()

    button(page, "Airaprae").click()
    lit = page.locator('.caw-point[opacity="1"]').evaluate_all("(a) => a.map((p) => p.ariaLabel)")
    assert lit == [f"Row {site}" for site in SPECIES.index[SPECIES["Airaprae"] > 0]]
    assert violations(page) == []

    page.get_by_label("Name of the group").fill("<b>Dry")
    page.keyboard.press("Enter")
    assert selected(page) == []
    expect(page.locator(".caw-means text")).to_have_text(["<b>Dry"])
    button(page, "Remove <b>Dry").click()
    assert (selected(page), len(means(page))) == (["Row 17", "Row 19"], 0)


def test_the_legend_selects_and_hides_and_mean_points_follow_a_drag(show):
    page = show(caw.explore(caw.ca(SPECIES), color_by=SITES["Management"]))
    farms = SITES.index[SITES["Management"] == "BF"]

    def mean_of_farms():
        places = [place(page, f"Row {site}") for site in farms]
        return np.average(places, axis=0, weights=SPECIES.loc[farms].sum(axis=1))

    before = mean_of_farms()
    drag(button(page, "Column Empenigr"), 150, 60, release=False)
    assert np.hypot(*(mean_of_farms() - before)) > 2
    assert means(page)[0] == pytest.approx(mean_of_farms(), abs=0.3)
    page.mouse.up()
    button(page, "Select BF").click()
    assert selected(page) == [f"Row {site}" for site in farms]
    page.keyboard.press("Escape")
    button(page, "Hide BF").click()
    expect(button(page, f"Row {farms[0]}")).to_have_count(0)
    expect(page.locator(".caw-means text")).to_have_text(["HF", "NM", "SF"])
    expect(page.locator(".caw-caption")).to_contain_text("Hidden: BF.")


def test_the_cut_recolours_a_saved_page_by_pointer_and_by_key(show):
    page = show(caw.explore(SURVEY, panes=["profile", "clusters"]))
    cut, clusters = page.get_by_role("slider", name="Cut"), caw.cluster(SURVEY, 5)
    box, gains = cut.bounding_box(), clusters.gains
    assert len(means(page)) == 0
    level = box["y"] + box["height"] - 2 - (box["height"] - 8) * gains.loc[4:5].mean() / gains[1]
    sweep(page, (box["x"] + 9, box["y"] + 1), (box["x"] + 9, level), release=False)
    assert len(means(page)) == 5
    page.mouse.up()
    cut.press("ArrowUp")
    expect(cut).to_have_attribute("aria-valuenow", "4")
    expect(region(page, "Clusters")).to_contain_text(f"{clusters.cut(4).between:.0%}")
    button(page, "Select Cluster 4").click()
    assert_describes(page, clusters.cut(4).describe().loc[4])
    assert violations(page) == []


def test_the_browser_describes_sites_categories_and_weighted_records_as_python_does(show):
    weighted = TEA.assign(weight=np.arange(300) % 7 / 4 + 0.3)
    survey = caw.mca(
        weighted,
        supplementary=["SPC", "age"],
        weights="weight",
        weight_kind="sampling",
        passive=["How:other"],
    )
    for result, side, group in [
        (caw.cca(SPECIES, SITES), "rows", [14, 15, 16]),
        (survey, "rows", TEA.index[TEA["age"] > 60].tolist()),
        # Exactly two points would be compared, and not described.
        (survey, "columns", ["SPC:student", "Tea:Earl Grey", "How:alone"]),
    ]:
        page = show(caw.explore(result, selection={side: group}))
        assert_describes(page, caw.describe(result, group), 12)


def test_the_kernel_learns_of_the_cut_and_of_a_kept_group(lab):
    output = lab.run("w = caw.explore(caw.datasets.doctorates()); w")
    button(output, "Options").click()
    output.get_by_label("Clusters pane").check()
    button(output, "Options").click()
    output.get_by_role("slider", name="Cut").press("End")
    lab.until("w.color_by and w.color_by.count", 12)
    lab.do("w.selection = {'rows': ['Physics', 'Chemistry']}")
    button(output, "Keep as a group").click()
    lab.until("(w.color_by, w.groups)", (None, {"rows": {"Group 1": ["Physics", "Chemistry"]}}))
