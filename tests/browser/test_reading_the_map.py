"""Labels, options, zoom and access."""

import numpy as np
import pandas as pd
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
    overlapping,
    place,
    region,
    violations,
)
from tests.browser.screen import Ruler, places
from tests.oracle import labelled, reference

TABLE = caw.datasets.doctorates()
KNOWN = reference("ca")["doctorates"]
ROWS = np.array(reference("revision")["no move"]["rows_principal"])


@pytest.fixture
def page(show):
    return show(caw.explore(TABLE))


def option(page, name):
    if not page.get_by_role("group", name="Options").count():
        button(page, "Options").click()
    return page.get_by_label(name, exact=True)


@pytest.mark.parametrize("name", ["doctorates", "authors", "dune_species"])
def test_every_point_has_a_label_and_none_overlap(show, name):
    table = getattr(caw.datasets, name)()
    page = show(caw.explore(table))
    for width in (920, 600, 1100):
        page.set_viewport_size({"width": width, "height": 1100})
        next_frame(page)
        labels = page.locator(".caw-labels text")
        assert labels.count() == sum(table.shape)
        assert overlapping(labels) == []
        assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_panes_stack_in_a_narrow_cell(show):
    page = show(caw.explore(TABLE), width=600)
    whole, fit = (region(page, name).bounding_box() for name in ("Map", "Fit"))
    assert fit["y"] >= whole["y"] + whole["height"]


def test_a_label_can_be_dragged_and_put_back(page):
    start, point = centre(label(page, "Chemistry")), place(page, "Row Chemistry")
    drag(label(page, "Chemistry"), -20, -50)
    np.testing.assert_allclose(centre(label(page, "Chemistry")) - start, [-20, -50], atol=1)
    np.testing.assert_array_equal(place(page, "Row Chemistry"), point)
    page.keyboard.press("Alt+ArrowUp")
    np.testing.assert_allclose(centre(label(page, "Chemistry")) - start, [-20, -54], atol=1)
    page.mouse.dblclick(*centre(label(page, "Chemistry")))
    button(page, "Put it back").click()
    np.testing.assert_allclose(centre(label(page, "Chemistry")), start, atol=1)


def test_a_tooltip_gives_the_figures_of_r(page):
    button(page, "Row Chemistry").hover()
    at = TABLE.index.get_loc("Chemistry")
    mass, plane = KNOWN["rows"]["mass"][at], ROWS[at, :2] @ ROWS[at, :2]
    expect(page.get_by_role("tooltip").locator("div")).to_have_text(
        [
            f"Mass {mass:.3g}",
            f"Dimension 1 {ROWS[at, 0]:.3g}",
            f"Dimension 2 {ROWS[at, 1]:.3g}",
            f"Contribution {mass * plane / sum(KNOWN['eigenvalues'][:2]):.1%}",
            f"cos² {plane / (ROWS[at] @ ROWS[at]):.3f}",
        ]
    )


def test_a_flip_mirrors_one_axis(page):
    option(page, "Flip dimension 2").check()
    Ruler(places(page, "Row"), ROWS[:, :2] * [1, -1])


def test_the_area_of_a_mark_follows_its_mass(page):
    option(page, "Size by mass").check()
    widths = [
        button(page, f"Row {name}").locator("path").evaluate("(mark) => mark.getBBox().width") - 0.6
        for name in ("Biology", "Sociology")
    ]
    totals = TABLE.sum(axis=1)
    assert (widths[0] / widths[1]) ** 2 == pytest.approx(
        totals["Biology"] / totals["Sociology"], 0.02
    )


def test_points_fade_and_are_filtered_by_cos2(page):
    cos2 = pd.Series((ROWS[:, :2] ** 2).sum(1) / (ROWS**2).sum(1), TABLE.index)
    option(page, "Fade by: rows").select_option("cos2")
    opacity = [float(button(page, f"Row {name}").get_attribute("opacity")) for name in cos2.index]
    assert np.corrcoef(opacity, cos2)[0, 1] > 0.9999
    option(page, "Least cos²: rows").fill("0.9")
    page.keyboard.press("Enter")
    expect(caption(page)).to_contain_text(f"below 0.9: {(cos2 < 0.9).sum()} of 12 rows")
    assert len(places(page, "Row")) == (cos2 >= 0.9).sum()


def test_points_are_filtered_by_contribution(page):
    share = KNOWN["rows"]["mass"] * (ROWS[:, :2] ** 2).sum(1) / sum(KNOWN["eigenvalues"][:2])
    option(page, "Least contribution, %: rows").fill("10")
    page.keyboard.press("Enter")
    expect(page.locator('.caw-point[aria-label^="Row"]')).to_have_count(int((share >= 0.1).sum()))


def test_a_line_joins_the_years_in_order(page):
    option(page, "Join in order: columns").check()
    length = page.locator(".caw-joins path").evaluate("(line) => line.getTotalLength()")
    assert length == pytest.approx(
        np.hypot(*np.diff(places(page, "Column"), axis=0).T).sum(), abs=1
    )


def test_an_ellipse_spans_what_resampling_its_row_gives(show):
    page = show(caw.explore(TABLE, ellipses="rows"))
    ruler = Ruler(places(page, "Row"), ROWS[:, :2])
    counts = TABLE.loc["Anthropology"]
    profiles = np.random.default_rng(0).multinomial(counts.sum(), counts / counts.sum(), 50_000)
    vertices = (labelled(KNOWN["columns"]["principal"]) / np.sqrt(KNOWN["eigenvalues"]))[
        [1, 2]
    ].to_numpy()
    spread = (profiles / counts.sum() @ vertices).std(axis=0)
    left = min(page.locator(".caw-regions path").all(), key=lambda path: centre(path)[0])
    size = left.evaluate("(path) => [path.getBBox().width, path.getBBox().height]")
    expected = np.abs(ruler.pixels(spread) - ruler.pixels([0, 0])) * 2 * np.sqrt(-2 * np.log(0.05))
    np.testing.assert_allclose(size, expected, rtol=0.02)


def test_the_weighted_option_solves_the_same_move_again(show):
    cases = reference("revision")
    page = show(caw.explore(caw.revise(caw.ca(TABLE)).move_row("Anthropology", {1: -0.15, 2: 0.1})))
    ruler = Ruler(places(page, "Row"), np.array(cases["one row"]["rows_principal"])[:, :2])
    option(page, "Weighted revision").check()
    columns = np.array(cases["one row, weighted"]["columns_principal"])[:, :2]
    np.testing.assert_allclose(places(page, "Column"), ruler.pixels(columns), atol=0.1)


def test_magnifying_or_hiding_spreads_a_huddled_set(page):
    page.get_by_label("Scaling").select_option("row")
    huddled = np.ptp(places(page, "Row")[:, 0])
    page.get_by_role("button", name="Magnify the rows ×").click()
    expect(caption(page)).to_contain_text("The rows are magnified × 10.")
    assert np.ptp(places(page, "Row")[:, 0]) > 5 * huddled
    button(page, "Stop magnifying").click()
    button(page, "Hide the columns").click()
    assert len(places(page, "Column")) == 0
    assert np.ptp(places(page, "Row")[:, 0]) > 5 * huddled


def test_the_wheel_zooms_only_with_control(page):
    before, at = places(page, "Row"), place(page, "Row Biology").round()
    page.mouse.move(*at)
    page.mouse.wheel(0, -100)
    next_frame(page)
    np.testing.assert_array_equal(places(page, "Row"), before)
    gap = place(page, "Row Economics") - at
    page.keyboard.down("Control")
    page.mouse.wheel(0, -100)
    page.keyboard.up("Control")
    expect(button(page, "Row Anthropology")).to_have_count(0)
    factors = (place(page, "Row Economics") - at) / gap
    assert factors[0] == pytest.approx(factors[1], 0.01)
    assert factors[0] > 1.2
    button(page, "Show all points").click()
    np.testing.assert_array_equal(places(page, "Row"), before)


def test_more_labels_appear_with_zoom(show):
    page = show(caw.explore(np.random.default_rng(0).poisson(30, (250, 6))))
    labels = page.locator(".caw-labels text")
    before = set(labels.all_text_contents())
    button(page, "Zoom in").click(click_count=3)
    assert len(before) > 40
    assert len(set(labels.all_text_contents()) - before) > 40
    assert overlapping(labels) == []


def test_a_table_with_one_dimension_gets_a_map_on_a_line(show):
    page = show(caw.explore(TABLE[["1960", "1975"]]))
    rows = places(page, "Row")
    share = TABLE["1960"] / (TABLE["1960"] + TABLE["1975"])
    assert np.ptp(rows[:, 1]) == 0
    assert abs(np.corrcoef(rows[:, 0], share)[0, 1]) > 0.999999
    drag(button(page, "Row Chemistry"), -30, 50)
    np.testing.assert_allclose(place(page, "Row Chemistry") - rows[3], [-30, 0], atol=0.2)
    expect(page.get_by_role("status")).to_contain_text("This axis explains")


def test_a_canonical_map_has_an_arrow_for_each_constraint(show):
    sites = caw.datasets.dune_sites()[["A1"]].assign(Order=range(20))
    page = show(caw.explore(caw.cca(caw.datasets.dune_species(), sites)))
    expect(page.locator(".caw-arrows text")).to_have_text(["A1", "Order"])


def test_a_survey_is_coloured_by_variable(show):
    records = caw.datasets.titanic().query("Count > 0")
    page = show(caw.explore(caw.mca(records, weights="Count")))

    def colour(name):
        return button(page, name).locator("path").get_attribute("fill")

    assert colour("Column Class:1st") == colour("Column Class:Crew") != colour("Column Sex:Male")
    button(page, "Options").click()
    page.get_by_label("Colour by").select_option(label="Sex")
    pairs = {(sex, colour(f"Row {at}")) for at, sex in records["Sex"].items()}
    assert len(pairs) == len({each for _, each in pairs}) == 2


@pytest.mark.parametrize("method", ["burt", "adjusted", "joint"])
def test_each_kind_of_multiple_analysis_opens_with_moving_off(show, method):
    page = show(caw.explore(caw.mca(caw.datasets.votes().iloc[:, :6], 2, method=method)))
    expect(page.get_by_role("status")).to_contain_text("only for method='indicator'")
    expect(region(page, "Residuals")).to_have_count(0)
    # The dimensions of a joint analysis have no shares of their own.
    assert ("%" in region(page, "Map").text_content()) == (method != "joint")
    assert ("This plane" in page.get_by_role("status").text_content()) == (method != "joint")


def test_the_map_cautions_against_axes_of_equal_inertia(show):
    page = show(caw.explore(1 + 9 * np.eye(3)))
    expect(caption(page)).to_contain_text("Dimensions 1 and 2 have equal inertia")


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_axe_finds_nothing_serious(show, scheme):
    panes = ("fit", "residuals", "spin", "list", "table")
    explorer = caw.explore(
        TABLE, panes=panes, shade="independence", selection={"rows": ["Physics"]}
    )
    page = show(explorer, color_scheme=scheme)
    drag(button(page, "Row Anthropology"), 60, -60)
    assert violations(page) == []
    button(page, "Options").click()
    assert violations(page) == []
    paper = page.locator(".caw").evaluate("(root) => getComputedStyle(root).backgroundColor")
    assert (paper == "rgb(255, 255, 255)") == (scheme == "light")
