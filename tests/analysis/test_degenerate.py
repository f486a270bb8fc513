"""Equal eigenvalues, and tables that fall into blocks."""

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.linalg import block_diag

import ca_widgets as caw
from tests.oracle import assert_near

TRIANGLE = np.ones((3, 3)) + np.eye(3)
BLOCKS = pd.DataFrame(
    block_diag([[5, 1], [2, 7]], [[3, 1, 4], [1, 5, 9], [2, 6, 5]]), list("abcde"), list("VWXYZ")
)


def test_tied_axes_point_at_the_first_column_that_can_contribute_most():
    result = caw.ca(TRIANGLE)
    assert_near(result.eigenvalues, [1 / 16, 1 / 16], 1e-14)
    corners = np.array([[2, 0], [-1, 3**0.5], [-1, -(3**0.5)]]) / 2**0.5
    assert_near(result.columns.standard, corners, 1e-12)
    assert_near(result.rows.principal, corners / 4, 1e-12)


@pytest.mark.parametrize("method", [caw.ca, caw.nsca])
@pytest.mark.parametrize("dimensions", [1, 2, 3, None])
def test_with_equal_eigenvalues_rounding_and_the_order_of_rows_do_not_change_the_map(
    method, dimensions
):
    ring = np.array([np.roll([9, 4, 1, 0, 2, 1, 4], step) for step in range(7)])
    whole = method(ring)
    assert whole.eigenvalues[1] == pytest.approx(whole.eigenvalues[2])
    for table in (ring[::-1] / 7, sparse.csr_array(ring[[3, 0, 6, 1, 5, 2, 4]] * 1e5)):
        columns = method(table, dimensions).columns.principal
        assert_near(columns, whole.columns.principal.iloc[:, :dimensions], 1e-10)


def test_turned_axes_still_rebuild_the_table():
    assert_near(
        caw.ca(np.ones((5, 5)) + np.eye(5)).residuals([1, 2, 3, 4]), np.zeros((5, 5)), 1e-15
    )


def test_the_report_and_the_map_say_when_axes_are_free_to_turn():
    result = caw.ca(TRIANGLE)
    for text in (str(caw.report(result)), caw.plot.map(result).to_json()):
        assert "imensions 1 and 2 have equal inertia" in " ".join(text.replace("\\n", " ").split())
    assert "equal inertia" not in str(caw.report(caw.ca(caw.datasets.smoking())))


@pytest.mark.parametrize(
    "solve",
    [caw.ca, lambda table: caw.cca(table, pd.Series([0, 0, 1, 1, 1], index=table.index))],
)
def test_disconnected_blocks_are_named_and_give_an_eigenvalue_of_one(solve):
    with pytest.warns(caw.InputWarning) as caught:
        result = solve(BLOCKS)
    assert str(caught[0].message) == (
        "The data fall into 2 blocks that share no count: rows 'a', 'b' with columns 'V', 'W'; "
        "rows 'c', 'd', 'e' with columns 'X', 'Y', 'Z'. Dimension 1 has an eigenvalue of 1 and "
        "only tells the blocks apart. Analyse each block by itself."
    )
    assert result.eigenvalues[1] == pytest.approx(1)
    assert result.rows.mass @ result.rows.standard[1] == pytest.approx(0, abs=1e-12)


def test_of_many_blocks_a_few_are_named_and_the_rest_counted():
    with pytest.warns(caw.InputWarning, match=r"9 blocks.*and 5 more\. The first 8 dimensions"):
        caw.ca(sparse.eye_array(9))


def test_blocks_joined_by_a_single_count_draw_no_warning():
    table = BLOCKS * 10**12
    table.loc["a", "Z"] = 1
    assert caw.ca(table).eigenvalues[1] == pytest.approx(1)


@pytest.mark.parametrize("method", ["indicator", "burt", "adjusted", "joint"])
def test_the_blocks_of_records_are_named_by_category(method):
    records = pd.DataFrame({"pet": list("ccddddf"), "home": [*"hghggh", "tank"]})
    with pytest.warns(caw.InputWarning, match="2 blocks.*: 'pet:f', 'home:tank'; 'pet:c'"):
        assert caw.mca(records, method=method).eigenvalues[1] == pytest.approx(1)
