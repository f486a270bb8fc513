import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import sparse
from scipy.spatial.distance import cdist

import ca_widgets as caw
from tests.oracle import assert_near, axis_signs, labelled, reference

R = reference("nsca")["smoking"]
TABLE = caw.datasets.smoking()
RESULT = caw.nsca(TABLE)
PROFILES = TABLE.div(TABLE.sum(axis=1), axis=0)


@pytest.mark.parametrize("response", ["columns", "rows"])
def test_both_directions_match_r(response):
    result = caw.nsca(TABLE if response == "columns" else TABLE.T, response=response)
    predictors, predicted = (result.rows, result.columns)[:: 1 if response == "columns" else -1]
    assert_allclose(result.eigenvalues, R["eigenvalues"], rtol=1e-9)
    assert result.tau == pytest.approx(R["tau"], rel=1e-9)
    signs = axis_signs(predictors.principal, labelled(R["rows_principal"]))
    assert_near(predictors.principal * signs, labelled(R["rows_principal"]), 1e-9)
    assert_near(predicted.standard * signs, labelled(R["columns_standard"]), 1e-9)


def test_tau_is_the_share_of_guessing_errors_saved():
    p = TABLE.to_numpy() / 193
    blind, informed = 1 - np.sum(p.sum(axis=1) ** 2), 1 - np.sum(p**2 / p.sum(axis=0))
    assert caw.nsca(TABLE, 1, "rows").tau == pytest.approx(1 - informed / blind)
    assert caw.nsca([[5, 0], [0, 3], [2, 0]]).tau == pytest.approx(1)


def test_distances_between_predictors_are_euclidean():
    assert_near(caw.nsca(TABLE, 1).rows.distances(), cdist(PROFILES, PROFILES), 1e-12)
    turned = caw.nsca(sparse.csr_array(TABLE.T.to_numpy()), response="rows")
    assert_near(turned.columns.distances(), cdist(PROFILES, PROFILES), 1e-12)


@pytest.mark.parametrize("side", ["rows", "columns"])
def test_contributions_cos2_and_inertias_add_up(side):
    points = getattr(RESULT, side)
    assert_allclose(points.contribution.sum(), 1)
    assert_allclose(points.cos2.sum(axis=1), 1)
    assert points.inertia.sum() == pytest.approx(sum(R["eigenvalues"]))


def test_new_predictors_are_projected_by_their_profiles():
    assert_near(RESULT.project_rows(TABLE.iloc[:, ::-1]), RESULT.rows.principal, 1e-12)
    turned = caw.nsca(TABLE, response="rows")
    assert_near(turned.project_columns(TABLE), turned.columns.principal, 1e-12)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: RESULT.chi_square, "not χ² / n. Use tau"),
        (RESULT.columns.distances, "columns are the response.*no distances"),
        (RESULT.columns.ellipses, "columns are the response.*no sampling ellipses"),
        (lambda: RESULT.project_columns(TABLE), "columns are the response"),
        (lambda: caw.revise(RESULT), "non-symmetric analysis cannot be moved"),
        (lambda: caw.nsca(TABLE, response="row"), "'columns' or 'rows'; got 'row'"),
    ],
)
def test_what_is_not_defined_says_why(call, message):
    with pytest.raises(caw.InputError, match=message):
        call()
