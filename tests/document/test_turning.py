"""A turned plane in the explorer, and the influence that its list asks for."""

import numpy as np
import pandas as pd
import pytest

import ca_widgets as caw
from tests.widgets.page import ask, reopened

RESULT = caw.ca(caw.datasets.doctorates())


def picture(w):
    """The rows as the map draws them."""
    rows, _ = w.analysis.coordinates(plane=w.plane)
    return rows * [-1 if dim in w.flip else 1 for dim in w.dims[:2]]


@pytest.mark.parametrize(
    "how", [{"angle": -32.5}, {"dims": (3, 1), "angle": 90}, {"toward": "1971"}]
)
def test_a_plane_is_saved_scripted_and_undone(how):
    w, plane = caw.explore(RESULT), RESULT.plane(**how)
    w.plane = plane
    exec(w.code(), names := {})
    for again in (w, reopened(w), names["w"]):
        np.testing.assert_allclose(again.plane, plane, atol=1e-12)
        assert again.dims == w.dims
    assert ask(w, "undo") is None
    assert (w.plane, w.dims) == (None, (1, 2, 3))


def test_the_script_names_a_turn_by_its_angle():
    assert (
        "plane=result.plane(angle=30.0)" in caw.explore(RESULT, plane=RESULT.plane(angle=30)).code()
    )


def test_a_plane_brings_its_dimensions_and_other_dimensions_set_it_back():
    w = caw.explore(RESULT, plane=RESULT.plane((1, 4), angle=10))
    assert w.dims[:2] == (1, 4)
    w.dims = (1, 4, 5)
    assert w.plane is not None
    w.dims = (2, 3)
    assert (w.plane, w.dims) == (None, (2, 3))


def test_a_refit_that_reverses_an_axis_leaves_the_turned_picture():
    table = pd.DataFrame([[41, 10, 10, 8], [10, 40, 10, 9], [20, 20, 34, 9], [9, 9, 9, 15]])
    result = caw.ca(table)
    w = caw.explore(result, plane=result.plane(angle=40))
    before = picture(w)
    assert ask(w, "edit", cells=[[1, 1, 43]]) is None
    assert w.flip, "This edit should reverse an axis."
    np.testing.assert_allclose(picture(w), before, atol=0.06)


def test_a_turn_outlasts_a_dimension_that_it_does_not_use_and_a_tilt_waits():
    turned = caw.explore(RESULT, plane=RESULT.plane(angle=40))
    tilted = caw.explore(RESULT, plane=RESULT.plane(toward="Economics"))
    for w in (turned, tilted):
        assert ask(w, "supplement", side="columns", point=4) is None
    assert np.shape(turned.plane) == (6, 2)
    assert tilted.plane is None
    assert "turned into dimension 7" in " ".join(tilted._state["warnings"])
    ask(tilted, "undo")
    assert np.shape(tilted.plane) == (7, 2)


def test_a_bad_plane_changes_nothing():
    w = caw.explore(RESULT, plane=RESULT.plane(angle=5))
    with pytest.raises(caw.InputError, match="orthonormal"):
        w.plane = np.ones((7, 2))
    np.testing.assert_array_equal(w.plane, RESULT.plane(angle=5))


def test_the_list_gets_influence_or_the_reason_why_there_is_none():
    w = caw.explore(RESULT)
    assert w._state["influence"] is None
    assert ask(w, "influence", dims=[1, 2]) is None
    assert round(w._state["influence"]["angles"]["columns"]["0"], 1) == 38.6
    joint = caw.explore(caw.mca(caw.datasets.tea().iloc[:, :18], method="joint"))
    assert ask(joint, "influence", dims=[1, 2]) is None
    assert "joint analysis" in joint._state["influence"]["note"]
