"""Simple correspondence analysis against R, and against its definitions."""

import copy
import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import sparse

import ca_widgets as caw
from tests.oracle import assert_near, axis_signs, labelled, reference

R = reference("ca")
TABLES = ["doctorates", "health", "smoking", "students", "hair_eye"]
SMOKING = caw.datasets.smoking()


@pytest.mark.parametrize("name", TABLES)
def test_eigenvalues_and_the_test_match_r(name):
    result, expected = caw.ca(getattr(caw.datasets, name)()), R[name]
    assert_allclose(result.eigenvalues, expected["eigenvalues"], rtol=1e-9)
    assert result.total_inertia == pytest.approx(sum(expected["eigenvalues"]), rel=1e-9)
    for figure, value in expected["chi_square"].items():
        assert getattr(result.chi_square, figure) == pytest.approx(value, rel=1e-9, abs=0)


@pytest.mark.parametrize("name", TABLES)
def test_rows_and_columns_match_r(name):
    result, expected = caw.ca(getattr(caw.datasets, name)()), R[name]
    signs = axis_signs(result.rows.principal, labelled(expected["rows"]["principal"]))
    for side in ("rows", "columns"):
        points, figures = getattr(result, side), expected[side]
        for figure in ("mass", "distance", "inertia"):
            assert_near(getattr(points, figure), figures[figure], 1e-9)
        assert_near(points.principal * signs, labelled(figures["principal"]), 1e-9)
        assert_near(points.contribution, labelled(figures["contribution"]), 1e-9)
        assert_near(points.cos2, labelled(figures["cos2"]), 1e-9)
        assert_near(points.quality((1, 3)), labelled(figures["cos2"])[[1, 3]].sum(axis=1), 1e-9)


@pytest.mark.parametrize(
    ("scaling", "rows", "columns"),
    [
        ("symmetric", "principal", "principal"),
        ("row", "principal", "standard"),
        ("column", "standard", "principal"),
        ("biplot", "halfway", "halfway"),
        ("row-contribution", "principal", "contribution"),
        ("column-contribution", "contribution", "principal"),
    ],
)
def test_each_scaling_follows_from_rs_figures(scaling, rows, columns):
    result, expected = caw.ca(SMOKING), R["smoking"]
    signs = axis_signs(result.rows.principal, labelled(expected["rows"]["principal"]))
    eigenvalues = np.array(expected["eigenvalues"])
    kinds = {"rows": rows, "columns": columns}
    for ours, (side, kind) in zip(result.coordinates(scaling), kinds.items(), strict=True):
        principal = labelled(expected[side]["principal"])
        forms = {
            "principal": principal,
            "standard": principal / eigenvalues**0.5,
            "halfway": principal / eigenvalues**0.25,
            "contribution": np.sign(principal) * labelled(expected[side]["contribution"]) ** 0.5,
        }
        assert_near(ours * signs, forms[kind], 1e-9)


def test_the_inertia_table_is_greenacres_for_the_smoking_table():
    inertia = caw.ca(SMOKING).inertia
    assert inertia.index.tolist() == [1, 2, 3]
    assert inertia["singular value"].round(4).tolist() == [0.2734, 0.1001, 0.0203]
    assert inertia["percent"].round(2).tolist() == [87.76, 11.76, 0.49]
    assert inertia["cumulative"].round(2).tolist() == [87.76, 99.51, 100]


def test_profiles_are_shares_of_each_lines_total():
    result = caw.ca(SMOKING)
    assert_allclose(result.rows.profiles.loc["Secretaries"], np.array([10, 6, 7, 2]) / 25)
    assert_allclose(result.columns.profiles.loc["Heavy"], np.array([2, 4, 4, 13, 2]) / 25)


@pytest.mark.parametrize("side", ["rows", "columns"])
def test_chi_square_distances_are_those_between_rs_points_in_the_full_space(side):
    place = labelled(R["smoking"][side]["principal"]).to_numpy()
    distances = getattr(caw.ca(SMOKING, dimensions=1), side).distances()
    assert_near(distances, np.linalg.norm(place[:, None] - place, axis=2), 1e-9)


def test_residuals_on_any_dimensions_are_what_the_others_hold():
    rows, columns = (R["smoking"][side] for side in ("rows", "columns"))
    second = np.outer(*(labelled(s["principal"])[2] * s["mass"] for s in (rows, columns)))
    result = caw.ca(SMOKING)
    assert_near(result.residuals((3, 1)), second / R["smoking"]["eigenvalues"][1] ** 0.5, 1e-11)
    assert_near(result.residuals((1, 2, 3)), np.zeros((5, 4)), 1e-15)


def test_keeping_fewer_dimensions_changes_no_total_distance_or_cos2():
    result, expected = caw.ca(caw.datasets.doctorates(), dimensions=2), R["doctorates"]
    assert result.total_inertia == pytest.approx(sum(expected["eigenvalues"]), rel=1e-9)
    assert_near(result.rows.distance, expected["rows"]["distance"], 1e-9)
    assert_near(result.rows.cos2, labelled(expected["rows"]["cos2"])[[1, 2]], 1e-9)


@pytest.mark.parametrize(("asked", "kept"), [(None, 10), (11, 11), (99, 11), (1, 1)])
def test_ten_dimensions_are_kept_unless_asked_and_never_more_than_exist(asked, kept):
    assert len(caw.ca(caw.datasets.authors(), asked).eigenvalues) == kept


def test_a_dimension_without_inertia_is_not_kept():
    table = SMOKING.assign(Twin=3 * SMOKING["Light"])
    assert len(caw.ca(table, dimensions=4).eigenvalues) == 3


def test_of_two_columns_that_contribute_equally_the_first_is_positive():
    for table in ([[9, 1], [1, 9]], [[1, 9], [9, 1]]):
        assert_allclose(caw.ca(table).columns.principal[1], [0.8, -0.8])


def test_a_very_weak_association_keeps_its_digits():
    result = caw.ca([[10**9 + 1, 10**9 - 1], [10**9 - 1, 10**9 + 1]])
    assert result.total_inertia == pytest.approx(1e-18, rel=1e-5, abs=0)
    assert result.eigenvalues[1] == pytest.approx(1e-18, rel=1e-5, abs=0)


def test_a_point_at_the_centre_has_no_quality_instead_of_a_ratio_of_rounding_errors():
    result = caw.ca([[10, 2, 3], [5, 5, 5], [2, 10, 3], [3, 3, 9]])
    assert result.rows.cos2.loc[1].tolist() == [0, 0]


def test_a_sparse_table_gives_rs_figures_too():
    result, expected = caw.ca(sparse.csr_array(SMOKING.to_numpy())), R["smoking"]
    assert_allclose(result.eigenvalues, expected["eigenvalues"], rtol=1e-9)
    assert_near(result.columns.cos2, list(expected["columns"]["cos2"].values()), 1e-9)
    assert_near(result.rows.distances(), caw.ca(SMOKING).rows.distances().to_numpy(), 1e-12)


def test_changing_the_table_or_a_result_cannot_corrupt_the_analysis():
    table = SMOKING.astype(float)
    result = caw.ca(table)
    table.iloc[:, :] = 1.0
    points = result.rows
    results = [result.eigenvalues, result.inertia, result.residuals(), *result.coordinates("row")]
    results += [points.mass, points.standard, points.profiles, points.distance, points.to_frame()]
    for each in results:
        each.iloc[:] = 0
        each.index.name = "changed"
    fresh = caw.ca(SMOKING)
    pd.testing.assert_frame_equal(result.rows.to_frame(), fresh.rows.to_frame())
    pd.testing.assert_frame_equal(result.inertia, fresh.inertia)
    pd.testing.assert_frame_equal(result.residuals(), fresh.residuals())


@pytest.mark.parametrize(
    "solve",
    [
        lambda: caw.ca(SMOKING, 2, supplementary_rows="Secretaries", title="Smoke"),
        lambda: caw.nsca(SMOKING, response="rows"),
        lambda: caw.cca(caw.datasets.dune_species(), caw.datasets.dune_sites()),
        lambda: caw.mca(caw.datasets.titanic(), 2, "burt", ["Sex"], "Count"),
        lambda: caw.mca(caw.datasets.votes()),
    ],
)
def test_every_result_survives_copying_and_pickling(solve):
    result = solve()
    for twin in (copy.deepcopy(result), pickle.loads(pickle.dumps(result))):
        assert repr(twin) == repr(result)
        pd.testing.assert_frame_equal(twin.columns.to_frame(), result.columns.to_frame())


def test_the_display_gives_the_size_the_test_and_the_inertias():
    result = caw.ca(caw.datasets.hair_eye())
    for page in (repr(result), result._repr_html_().replace("&lt;", "<")):
        assert "Hair and eye colour" in page
        assert "4 rows and 4 columns. Total inertia 0.2336." in page
        assert "Chi-square = 138.29 on 9 degrees of freedom, p < 0.0001." in page
        assert "89.37" in page


def test_labels_stay_text_in_every_display():
    label = "<img src=x onerror=alert(1)>"
    result = caw.ca(SMOKING.rename(index={"Secretaries": label}), title=label)
    for each in (result, result.rows, caw.revise(result).move_row(label, {1: 0})):
        assert "<img" not in each._repr_html_()
        assert "&lt;img src=x" in each._repr_html_()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda r: caw.ca(SMOKING, dimensions=0), "dimensions must be a whole number from 1"),
        (lambda r: caw.ca(SMOKING, dimensions=True), "got True"),
        (lambda r: r.coordinates("both"), "no scaling 'both'. Choose from 'symmetric'"),
        (lambda r: r.residuals((1, 4)), "no dimension 4. Choose from 1 to 3"),
        (lambda r: r.rows.quality((2, 2)), "each only once"),
        (lambda r: caw.revise(SMOKING), r"Use revise\(ca\(table\)\)"),
    ],
)
def test_a_bad_argument_is_named(call, message):
    with pytest.raises(caw.InputError, match=message):
        call(caw.ca(SMOKING))
