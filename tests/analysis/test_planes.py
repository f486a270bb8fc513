import numpy as np
import pandas as pd
import pytest
from scipy.linalg import null_space, orthogonal_procrustes

import ca_widgets as caw
from tests.oracle import reference

TABLE = caw.datasets.doctorates()
DOCTORATES = caw.ca(TABLE)


def random_result(seed):
    counts = np.random.default_rng(seed).poisson(8, (9, 6)) + 1
    return caw.ca(pd.DataFrame(counts, index=list("abcdefghi"), columns=list("UVWXYZ")))


def share_on(result, plane):
    return result.eigenvalues @ (plane**2).sum(axis=1) / result.total_inertia


@pytest.mark.parametrize("scaling", ["symmetric", "row", "column-contribution"])
def test_an_angle_turns_the_points_anticlockwise(scaling):
    plane = DOCTORATES.plane((1, 3), angle=30)
    pairs = zip(
        DOCTORATES.coordinates(scaling), DOCTORATES.coordinates(scaling, plane=plane), strict=True
    )
    for before, after in pairs:
        expected = (before[1] + 1j * before[3]) * np.exp(1j * np.pi / 6)
        np.testing.assert_allclose(after["x"] + 1j * after["y"], expected, atol=1e-12)


def test_toward_economics_holds_82_percent():
    assert round(100 * share_on(DOCTORATES, DOCTORATES.plane(toward="Economics")), 1) == 82.2


@pytest.mark.parametrize("seed", range(3))
def test_toward_a_point_shows_all_of_it_and_the_most_inertia_across_it(seed):
    result = random_result(seed)
    plane = result.plane(toward="c")
    rows, _ = result.coordinates(plane=plane)
    np.testing.assert_allclose(rows.loc["c"], [result.rows.distance["c"], 0], atol=1e-8)
    across = result.rows.principal.to_numpy() @ null_space(result.rows.principal.loc[["c"]])
    most = np.linalg.norm(np.sqrt(result.rows.mass.to_numpy())[:, None] * across, 2) ** 2
    assert result.rows.mass @ rows["y"] ** 2 == pytest.approx(most, abs=1e-8)
    np.testing.assert_allclose(plane.T @ plane, np.eye(2), atol=1e-12)


@pytest.mark.parametrize("seed", range(3))
def test_like_another_analysis_is_weighted_procrustes(seed):
    own, other = random_result(seed), random_result(seed + 10)
    root = np.sqrt(pd.concat([own.rows.mass, own.columns.mass]).to_numpy())[:, None]
    places = [root * pd.concat(each.coordinates())[[1, 2]].to_numpy() for each in (own, other)]
    plane = own.plane(like=other).to_numpy()
    np.testing.assert_allclose(plane[:2], orthogonal_procrustes(*places)[0], atol=1e-8)
    assert not plane[2:].any()


def test_a_revision_and_its_supplementary_points_turn_too():
    result = caw.ca(TABLE, supplementary_rows=["Others"])
    revision = caw.revise(result).move_row("Physics", {1: 0.2})
    plane = result.plane(toward="Others")
    extra, _ = revision.supplementary_coordinates(plane=plane)
    np.testing.assert_allclose(extra, revision.supplementary_coordinates()[0] @ plane)
    np.testing.assert_allclose(
        revision.coordinates(plane=plane)[1], revision.coordinates()[1] @ plane
    )


def test_a_label_of_both_sets_needs_its_set():
    result = caw.ca(np.random.default_rng(0).poisson(9, (5, 5)))
    with pytest.raises(caw.InputError, match=r"toward=\{'rows': 2\}"):
        result.plane(toward=2)
    _, columns = result.coordinates(plane=result.plane(toward={"columns": 2}))
    assert columns.loc[2, "x"] == pytest.approx(result.columns.distance[2])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"toward": "Alchemy"}, "There is no point 'Alchemy'"),
        ({"toward": ["Physics"]}, "There is no point"),
        ({"like": random_result(0)}, "share no row label"),
        ({"like": TABLE}, "another analysis, not a DataFrame"),
        ({"like": DOCTORATES, "toward": "Physics"}, "Choose one"),
        ({"angle": float("nan")}, "finite number of degrees"),
        ({"dims": 1}, "needs two dimensions"),
        ({"dims": (1, 9)}, "no dimension 9"),
    ],
)
def test_a_plane_that_cannot_be_made_says_why(arguments, message):
    with pytest.raises(caw.InputError, match=message):
        DOCTORATES.plane(**arguments)


@pytest.mark.parametrize(
    ("plane", "message"),
    [
        (np.eye(2), "each of the 7 kept dimensions and two columns, and this is 2 × 2"),
        (np.eye(7)[:2], "this is 2 × 7"),
        (np.ones((7, 2)), "orthonormal"),
        (np.full((7, 2), np.nan), "orthonormal"),
        ("Economics", "7 × 2 table of numbers"),
        (30, r"result.plane\(angle=30\)"),
    ],
)
def test_what_is_no_plane_is_refused(plane, message):
    with pytest.raises(caw.InputError, match=message):
        DOCTORATES.coordinates(plane=plane)


def test_the_planes_that_the_browser_must_match():
    for case in reference("planes"):
        plane = DOCTORATES.plane(case["dims"], angle=case["angle"], toward=case["toward"])
        np.testing.assert_allclose(plane, case["plane"], atol=1e-9)
