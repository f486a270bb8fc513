import numpy as np
import pytest

import ca_widgets as caw
from tests.present.drawing import Drawing
from tests.present.test_methods import METHODS, solved

RESULT = caw.ca(caw.datasets.doctorates())
TOWARD = RESULT.plane(toward="Economics")


@pytest.mark.parametrize("method", [name for name in METHODS if name != "joint"])
def test_every_method_is_drawn_on_a_tilted_plane(method):
    result = solved(method)
    plane = result.plane(toward={"columns": result.columns.mass.index[1]}, angle=20)
    drawing = Drawing(caw.plot.map(result, plane=plane, hide="rows"))
    expected = result.columns.principal @ plane
    places = [drawing.place(f"Column {label}") for label in expected.index]
    np.testing.assert_allclose(places, expected, atol=0.01 * expected.abs().max().max())
    shares = result.eigenvalues @ plane**2 / result.total_inertia
    titles = [f"Turned {axis} axis ({share:.1%})" for axis, share in shares.items()]
    assert sorted(drawing.texts("axis-title")) == titles


def test_the_note_the_filter_and_the_ellipses_are_those_of_the_plane():
    drawing = Drawing(caw.plot.map(RESULT, plane=TOWARD, min_cos2={"rows": 0.999}, ellipses="rows"))
    assert "holds 82.2% of the inertia" in drawing.note
    assert [name for name in drawing.points if name.startswith("Row")] == ["Row Economics"]

    counts = caw.datasets.doctorates().loc["Economics"].to_numpy()
    vertices = (RESULT.columns.standard @ TOWARD).to_numpy()
    covariance = np.cov(vertices.T, fweights=counts, ddof=0) / counts.sum()
    (outline,) = drawing.paths("Sampling region")
    steps = drawing.value(outline) - drawing.place("Row Economics")
    squared = np.einsum("ni,ij,nj->n", steps, np.linalg.inv(covariance), steps)
    np.testing.assert_allclose(squared, 5.991, rtol=0.03)


def test_a_flip_mirrors_the_turned_map_and_an_unturned_plane_keeps_its_titles():
    flipped = Drawing(caw.plot.map(RESULT, plane=TOWARD, flip=1))
    expected = [-RESULT.rows.distance["Economics"], 0]
    np.testing.assert_allclose(flipped.place("Row Economics"), expected, atol=0.002)
    titles = Drawing(caw.plot.map(RESULT, plane=RESULT.plane((1, 3)))).texts("axis-title")
    assert sorted(title[:11] for title in titles) == ["Dimension 1", "Dimension 3"]
