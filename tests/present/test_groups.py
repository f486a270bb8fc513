"""Groups on a chart, read from what Vega draws."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import ca_widgets as caw
from tests.present.drawing import Drawing, pixel

SPECIES, SITES = caw.datasets.dune_species(), caw.datasets.dune_sites()
MANAGEMENT, DUNES = SITES["Management"], caw.ca(SPECIES)
SMOKING = caw.ca(caw.datasets.smoking())
HABITS = {"None": "no", "Light": "yes", "Medium": "yes", "Heavy": "yes"}


def mean_drawn(drawing, name):
    (mark,) = drawing.described("symbol", f"Mean of {name}")
    return drawing.value(pixel(mark))


def test_mean_points_and_ellipses_are_weighted_by_mass_and_follow_a_revision():
    revision = caw.revise(DUNES).move_row(SPECIES.index[0], {1: 1.5, 2: 2})
    drawing = Drawing(caw.plot.map(revision, color_by=MANAGEMENT, flip=1))
    places = revision.coordinates()[0][[1, 2]] * [-1, 1]
    edges = drawing.paths("Outline of a group")
    for (name, own), edge in zip(places.groupby(MANAGEMENT), edges, strict=True):
        mass = SPECIES.sum(axis=1)[own.index]
        mean = np.average(own, axis=0, weights=mass)
        assert_allclose(mean_drawn(drawing, name), mean, atol=0.01)
        inverse = np.linalg.inv(np.cov(own.T, aweights=mass, bias=True))
        steps = drawing.value(edge) - drawing.value(edge[1:].mean(axis=0))
        assert_allclose(np.sum(steps @ inverse * steps, axis=1), 4, rtol=0.02)


def test_the_frame_holds_an_ellipse_that_reaches_beyond_every_point():
    drawing = Drawing(caw.plot.map(SMOKING, color_by=HABITS, hide="rows"))
    edge = np.vstack(drawing.paths("Outline of a group"))
    assert drawing.value(edge)[:, 1].max() > SMOKING.columns.principal[2].max()
    assert edge.min() >= 0
    assert (edge.max(axis=0) <= drawing.size).all()


def test_groups_differ_in_shape_and_have_their_names_on_the_map():
    drawing = Drawing(caw.plot.map(caw.cca(SPECIES, SITES), color_by="Management", outlines=None))
    marks = [drawing.points[f"Row {site}"] for site in SITES.index]
    looks = {(kind, m["shape"], m["fill"]) for kind, m in zip(MANAGEMENT, marks, strict=True)}
    assert [len(set(each)) for each in zip(*looks, strict=True)] == [len(looks)] * 3 == [4] * 3
    assert {label["text"] for label in drawing.labels} >= set(MANAGEMENT)
    assert drawing.texts("legend-label")[0] == "Management: BF"
    assert drawing.paths("Outline of a group") == []


def test_a_mapping_colours_the_columns_and_a_hidden_group_leaves_the_rest():
    drawing = Drawing(caw.plot.map(SMOKING, color_by=HABITS, outlines="hulls", hide_groups="no"))
    assert drawing.texts("legend-label")[1:] == ["yes"]
    assert "Column None" not in drawing.points
    assert "Hidden: no." in drawing.note
    assert "Left out" not in drawing.note
    (hull,) = drawing.paths("Outline of a group")
    corners = SMOKING.columns.principal.loc[["Light", "Medium", "Heavy"], 1]
    assert_allclose(np.sort(drawing.value(hull[1:])[:, 0]), np.sort(corners), atol=0.002)


def test_kept_groups_colour_the_set_that_color_by_does_not():
    kept = {"rows": {"Managers": ["Senior managers", "Junior managers"]}, "columns": {"x": "None"}}
    drawing = Drawing(caw.plot.map(SMOKING, dims=1, color_by=HABITS, groups=kept))
    assert drawing.texts("legend-label") == ["Managers", "Other rows", "no", "yes"]


OVERLAPPING = {"Inner": [1, 2, 3, 4], "Outer": [1, 2, 3, 4, 5, 6, 7], "Across": [5, 6, 7, 14, 15]}


def test_a_point_counts_in_every_group_that_holds_it():
    drawing = Drawing(caw.plot.map(DUNES, groups={"rows": OVERLAPPING}))
    assert drawing.texts("legend-label")[:3] == list(OVERLAPPING)
    edges = drawing.paths("Outline of a group")
    for (name, sites), edge in zip(OVERLAPPING.items(), edges, strict=True):
        own, mass = DUNES.rows.principal.loc[sites, [1, 2]], SPECIES.sum(axis=1)[sites]
        assert_allclose(mean_drawn(drawing, name), np.average(own, 0, mass), atol=0.01)
        inverse = np.linalg.inv(np.cov(own.T, aweights=mass, bias=True))
        steps = drawing.value(edge) - drawing.value(edge[1:].mean(axis=0))
        assert_allclose(np.sum(steps @ inverse * steps, axis=1), 4, rtol=0.1)
    assert len({drawing.points[f"Row {site}"]["fill"] for site in (1, 5, 20)}) == 3


def test_a_point_is_hidden_only_when_all_its_groups_are():
    chart = caw.plot.map(DUNES, groups={"rows": OVERLAPPING}, hide_groups=["Inner", "Across"])
    assert [f"Row {site}" in Drawing(chart).points for site in (1, 5, 14)] == [True, True, False]


def test_groups_that_overlap_are_each_described_in_full():
    together = caw.describe(DUNES, OVERLAPPING)
    for name, sites in OVERLAPPING.items():
        pd.testing.assert_frame_equal(together.loc[name], caw.describe(DUNES, sites))


def test_groups_that_fit_both_sets_are_of_the_rows_unless_told():
    square = caw.ca(pd.DataFrame([[9, 2, 1], [3, 8, 2], [1, 3, 7]], [*"abc"], [*"abc"]))
    groups = {"a": "x", "b": "x", "c": "y"}
    for given, first in ((groups, "x"), ({"columns": groups}, "Rows")):
        assert Drawing(caw.plot.map(square, color_by=given)).texts("legend-label")[0] == first


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"color_by": "None"}, "no variable 'None'"),
        ({"color_by": {"a": ["None"], "b": ["None"]}}, "more than one group.*groups="),
        ({"color_by": 3}, "no variable 3"),
        ({"color_by": {"None": 1, "hevy": 2}}, "name 'hevy'"),
        ({"color_by": {"rows": {"Secretaries": 1}, "columns": HABITS}}, "one set at a time"),
        ({"color_by": caw.cluster(DUNES, 2)}, "which the analysis lacks"),
        ({"color_by": HABITS, "hide_groups": ["maybe"]}, "no group 'maybe' to hide"),
        ({"groups": {"rows": ["Secretaries"]}}, "by set and name"),
        ({"groups": {"rows": {"a": []}}}, "'a' is empty"),
        ({"groups": {"rows": {"a": ["None"]}}}, "no row 'None'"),
        ({"outlines": "hull"}, "takes 'ellipses', 'hulls' or None"),
    ],
)
def test_bad_groups_are_refused(options, message):
    with pytest.raises(caw.InputError, match=message):
        caw.plot.map(SMOKING, **options)
