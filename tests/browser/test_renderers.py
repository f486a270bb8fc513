"""The chart, the still picture and the explorer draw one map, whose labels stay put."""

import io
import xml.etree.ElementTree as ET

import numpy as np
import pytest
from playwright.sync_api import expect

import ca_widgets as caw
from tests.browser.actions import button, caption, drag, label, next_frame, text_boxes
from tests.browser.screen import places
from tests.present.drawing import Drawing, pixel
from tests.present.samples import with_far_points

#: For each layer that has something in it, its name, its marks and its texts.
LAYERS = """(all) => all.map((layer) => [
    layer.dataset.layer,
    [...layer.querySelectorAll(".caw-point")].map((mark) => mark.ariaLabel),
    [...layer.querySelectorAll("text")].map((text) => text.textContent),
    !!layer.querySelector("path[d]:not([d='']), line, circle, text"),
]).filter((layer) => layer[3])"""


def full_map():
    """It has something in every layer that a map on a plane can have, but for far points."""
    species, sites = caw.datasets.dune_species().iloc[:, :6], caw.datasets.dune_sites()
    species = species[species.sum(axis=1) > 0].iloc[:8]
    species = species.loc[:, species.sum() > 0]
    result = caw.cca(species, sites.loc[species.index, ["A1"]].assign(Order=range(8)))
    offsets = {"rows": {species.index[0]: (40, -30)}}
    return caw.explore(result, color_by=sites["Use"], join="columns", label_offsets=offsets)


def revised_map():
    revision = caw.revise(caw.ca(caw.datasets.smoking())).move_row("Secretaries", {1: -0.1, 2: 0.1})
    offsets = {"columns": {"Heavy": (-40, 30)}}
    options = {"ellipses": "rows", "selection": {"rows": "Secretaries"}, "size_by_mass": True}
    return caw.explore(revision, label_offsets=offsets, **options)


@pytest.mark.parametrize("make", [full_map, revised_map])
def test_all_three_put_the_same_marks_and_labels_in_the_same_order(show, monkeypatch, make):
    w = make()
    layers = show(w).locator("[data-layer]").evaluate_all(LAYERS)
    names = [name for name, *_ in layers]
    marks = layers[names.index("Points")][1]
    labels = layers[names.index("Labels")][2]
    assert len(names) >= 8
    assert len(labels) >= len(marks) >= 9

    chart = w.chart()
    drawing = Drawing(chart)
    described = [each["mark"].get("description") for each in chart.to_dict()["layer"]]
    assert [name for name in described if name] == names
    assert list(drawing.points) == marks
    assert [" ".join(np.atleast_1d(each["text"])) for each in drawing.labels] == labels

    monkeypatch.setattr("ca_widgets.present.drawing.svg.find_spec", lambda _: None)
    svg = ET.fromstring(w._repr_mimebundle_()[0]["image/svg+xml"])
    groups = {each.get("data-layer"): each for each in svg.iterfind("*[@data-layer]")}
    assert list(groups) == names
    assert " ".join(groups["Labels"].itertext()) == " ".join(labels)
    at = [middle_of(shape) for shape in groups["Points"]]
    np.testing.assert_allclose(at, [pixel(each) for each in drawing.points.values()], atol=0.2)


def middle_of(shape):
    if shape.get("points") is None:
        return float(shape.get("cx")), float(shape.get("cy"))
    corners = np.array([each.split(",") for each in shape.get("points").split()], dtype=float)
    return (corners.min(axis=0) + corners.max(axis=0)) / 2


def labels_of(page):
    return {text: box for text, *box in text_boxes(page.locator(".caw-labels text"))}


def test_dragging_a_label_or_selecting_a_point_moves_no_other_label(show):
    page = show(caw.explore(caw.datasets.dune_species()))
    before = labels_of(page)
    for name, right, down in [("Poaprat", 30, 0), ("Lolipere", 0, -30), ("Agrostol", -20, 20)]:
        drag(label(page, name), right, down)
        after = labels_of(page)
        assert [text for text in before if before[text] != after.get(text)] == [name]
        before = after
    button(page, "Row 12").click()
    assert labels_of(page) == before


def test_the_same_map_has_the_same_labels_whatever_came_before(show):
    w = caw.explore(caw.datasets.tea())
    page = show(w)
    first = labels_of(page)
    button(page, "Zoom in").click(click_count=2)
    page.set_viewport_size({"width": 700, "height": 800})
    next_frame(page)
    assert labels_of(page) != first
    button(page, "Show all points").click()
    page.set_viewport_size({"width": 920, "height": 1100})
    next_frame(page)
    assert labels_of(page) == first
    w.save(saved := io.StringIO())
    assert labels_of(show(caw.load(io.StringIO(saved.getvalue())))) == first


def test_a_far_point_is_marked_at_the_edge_until_all_points_are_asked_for(show):
    page = show(caw.explore(with_far_points()))
    frame = page.locator(".caw-map .caw-surface").bounding_box()
    active = np.vstack([places(page, "Row")[:12], places(page, "Column")])
    assert (np.ptp(active, axis=0) / [frame["width"], frame["height"]]).max() > 0.5
    expect(page.locator(".caw-beyond")).to_have_count(1)
    expect(button(page, "Row Far").locator(".caw-beyond")).to_be_visible()
    expect(label(page, "Far")).to_be_visible()
    expect(caption(page)).to_contain_text("Arrowheads at the edge point to rows beyond it.")
    button(page, "Show all points").click()
    expect(page.locator(".caw-beyond")).to_have_count(0)
    expect(button(page, "Row Far")).to_be_visible()
