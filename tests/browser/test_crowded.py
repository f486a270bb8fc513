"""The explorer's map of surveys and of large tables."""

import re

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

import ca_widgets as caw
from tests.browser.actions import (
    button,
    caption,
    centre,
    label,
    next_frame,
    place,
    region,
    selected,
    sweep,
    text_boxes,
)
from tests.browser.screen import Ruler, places
from tests.crowds import CROWDS, assert_readable, likert


def numbers(text):
    return np.array(re.findall(r"-?[\d.]+(?:e-?\d+)?", text), dtype=float)


def attributes(elements, *names):
    return elements.evaluate_all(
        "(all, names) => all.map((each) => names.map((name) => each.getAttribute(name)))", names
    )


@pytest.mark.parametrize("name", CROWDS)
def test_a_crowded_map_can_be_read(show, name):
    data, least = CROWDS[name]
    whole = region(show(caw.explore(data())), "Map")
    found = text_boxes(whole.locator(".caw-labels text"))
    boxes = np.array([[left, top, right, bottom] for _, left, right, top, bottom in found])
    points = {
        label: numbers(shift)
        for label, shift in attributes(whole.locator(".caw-point"), "aria-label", "transform")
        if name == "species" or not label.startswith("Row")
    }
    leaders = numbers(whole.locator(".caw-leaders").first.get_attribute("d")).reshape(-1, 2, 2)
    assert len(found) >= least
    assert_readable([text for text, *_ in found], boxes, leaders, points)


def test_on_a_laptop_a_crowded_map_has_short_leaders_and_holds_still_in_a_drag(show):
    management = caw.datasets.dune_sites()["Management"]
    page = show(caw.explore(caw.datasets.dune_species(), color_by=management))
    surface = region(page, "Map").locator(".caw-surface")
    tall = surface.bounding_box()["height"]
    page.set_viewport_size({"width": 966, "height": 657})
    next_frame(page)
    before = surface.bounding_box()
    assert 320 < before["height"] < tall - 100
    expect(caption(page)).to_contain_text("Zoom in for")
    leaders = numbers(surface.locator(".caw-leaders").first.get_attribute("d")).reshape(-1, 2, 2)
    assert np.linalg.norm(leaders[:, 1] - leaders[:, 0], axis=1).max() < 45

    button(page, "Column Empenigr").click()
    beside = centre(label(page, "Empenigr")) - place(page, "Column Empenigr")
    over = centre(label(page, "Hyporadi")) - beside
    sweep(page, place(page, "Column Empenigr"), over, release=False)
    expect(page.get_by_role("status")).to_contain_text("Empenigr moved")
    expect(page.locator(".caw-labels text").last).to_have_text("Empenigr")
    assert float(label(page, "Hyporadi").get_attribute("opacity")) < 0.5
    assert surface.bounding_box() == before
    assert page.locator(".caw").bounding_box()["height"] <= 536


def test_pointing_at_a_category_lights_its_variable_and_joins_its_levels_in_order(show):
    records = likert()
    question = records.columns[0]
    scale = ["Very unhappy", "Rather unhappy", "Neutral", "Rather happy", "Very happy"]
    records[question] = pd.Categorical(records[question], scale, ordered=True)
    page = show(caw.explore(caw.mca(records)))
    at = np.array([place(page, f"Column {question}:{level}") for level in scale])
    page.mouse.move(*at[0])
    expect(page.locator(".caw-variable text")).to_have_text([f"Pay: {level}" for level in scale])
    expect(page.get_by_role("tooltip")).to_contain_text(question)
    line = numbers(page.locator(".caw-levels").get_attribute("d")).reshape(-1, 2)
    np.testing.assert_allclose(np.diff(line, axis=0), np.diff(at, axis=0), atol=0.2)


def test_clicks_take_coincident_points_in_turn_and_a_missing_ellipse_is_explained(show):
    table = caw.datasets.doctorates()
    table.loc["Twin"] = 2 * table.loc["Anthropology"]
    table.loc["Few"] = 1
    page = show(caw.explore(table, ellipses="rows"))
    expect(caption(page)).to_contain_text("No ellipse for 'Few': one needs a sample of 20")
    taken = []
    for _ in range(3):
        page.mouse.click(*place(page, "Row Twin"))
        taken += selected(page)
    assert (set(taken), taken[0]) == ({"Row Anthropology", "Row Twin"}, taken[2])
    assert taken[0] != taken[1]


def test_a_weak_correlation_is_a_short_arrow_in_the_unit_circle(show):
    tea = caw.datasets.tea()
    result = caw.mca(tea[["where", "how", "price", "age"]], supplementary="age")
    page = show(caw.explore(result))
    ruler = Ruler(places(page, "Column"), result.columns.principal[[1, 2]])
    unit = (ruler.pixels([1, 0]) - ruler.pixels([0, 0]))[0]
    r = np.array([np.corrcoef(tea["age"], result.rows.principal[dim])[0, 1] for dim in (1, 2)])
    tail, tip = numbers(page.locator(".caw-arrow path").first.get_attribute("d")).reshape(2, 2)
    np.testing.assert_allclose(tip - tail, unit * r * [1, -1], atol=0.2)
    circle = page.locator(".caw-unit circle")
    assert float(circle.get_attribute("r")) == pytest.approx(unit, abs=0.2)
    np.testing.assert_allclose(centre(circle), ruler.pixels([0, 0]), atol=0.5)
