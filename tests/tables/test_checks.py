"""The tables that `ca` takes, and what it says of those that it cannot."""

from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import sparse

import ca_widgets as caw
from tests.oracle import reference

TABLE = caw.datasets.smoking()
EIGENVALUES = reference("ca")["smoking"]["eigenvalues"]


def with_cell(value, dtype=float):
    table = TABLE.astype(dtype)
    table.loc["Secretaries", "Light"] = value
    return table


@pytest.mark.parametrize("method", [caw.ca, caw.nsca, lambda t: caw.cca(t, np.arange(5))])
@pytest.mark.parametrize(
    ("table", "problem"),
    [
        (with_cell(-2), r"is negative \(-2\). Correct it"),
        (with_cell(np.nan), r"is empty. If an empty cell means zero, use table.fillna\(0\)"),
        (with_cell(pd.NA, "Int64"), "is empty"),
        (with_cell(None, object), "is empty"),
        (with_cell(np.inf), "is infinite. Replace it"),
        (with_cell("six", object), "holds 'six', which is not a number. Replace it"),
    ],
)
def test_a_bad_cell_is_named_with_its_remedy(method, table, problem):
    with pytest.raises(caw.InputError, match=f"^Row 'Secretaries', column 'Light' {problem}"):
        method(table)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (sparse.csr_array([[0, 0], [1, 2], [0, -1]]), "Row 2, column 1 is negative"),
        (np.ma.masked_equal([[1, 2], [3, 4]], 3), "Row 1, column 0 is empty"),
        (TABLE.where(TABLE > 3), "'Senior managers', column 'Light'.* 5 cells in all"),
        (TABLE.astype(str), "numbers as text: convert it"),
        (TABLE.reset_index(), r"use table.set_index\('Staff'\)"),
        (caw.datasets.votes(), r"crosstab\(records, row, column\).*mca\(records\)"),
        (TABLE.set_axis(list("abcab")), "More than one row is labelled 'a', 'b'. Rename"),
        (TABLE.set_axis(list("abca"), axis=1), "More than one column is labelled 'a'"),
        (TABLE[:1], "at least two rows and two columns; this table is 1 × 4"),
        (TABLE[["None"]], "this table is 5 × 1"),
        ([], "this table is 0 × 0"),
        (TABLE * 0, "Every cell of the table is zero"),
        (np.outer([1, 2, 7], [0.3, 5, 11]), "no association: every row has the same profile"),
        ([[1, 2], [3]], "Row 1 has 1 cells and row 0 has 2"),
        (np.ones((2, 2, 2)), r"shape \(2, 2, 2\)"),
        ("table.csv", r"use read_table\(path\)"),
        (np.full((2, 2), 1e308), "total is too large to hold. Divide"),
    ],
)
def test_a_bad_table_is_explained(table, message):
    with pytest.raises(caw.InputError, match=message):
        caw.ca(table)


def test_all_zero_lines_are_left_out_with_a_warning_at_the_callers_line():
    table = TABLE.assign(Pipe=0, Cigar=0)
    table.loc["Porters"] = 0
    before = table.copy()
    with pytest.warns(caw.InputWarning) as caught:
        result = caw.ca(table)
    assert [(str(each.message), each.filename) for each in caught] == [
        ("Left out the all-zero row 'Porters'.", __file__),
        ("Left out the all-zero columns 'Pipe', 'Cigar'.", __file__),
    ]
    assert_allclose(result.eigenvalues, EIGENVALUES, rtol=1e-9)
    pd.testing.assert_frame_equal(table, before)


def test_too_few_lines_may_be_left_once_the_empty_ones_go():
    refusal = pytest.raises(caw.InputError, match="not all zero; this table is 1 × 2")
    with pytest.warns(caw.InputWarning, match="all-zero row 1"), refusal:
        caw.ca([[1, 2], [0, 0]])


@pytest.mark.parametrize("normalize", [False, True])
def test_margins_draw_a_warning_and_stay(normalize):
    votes = caw.datasets.votes()
    table = pd.crosstab(votes["party"], votes["crime"], margins=True, normalize=normalize)
    with pytest.warns(caw.InputWarning, match="'All', is the sum of the others") as caught:
        result = caw.ca(table)
    assert [str(each.message).split()[-1] for each in caught] == ["table.iloc[:-1].", ":-1]."]
    assert (len(result.rows), len(result.columns)) == (3, 3)


@pytest.mark.parametrize(
    "table",
    [
        TABLE.to_numpy(),
        TABLE.to_numpy().tolist(),
        TABLE.to_dict("list"),
        TABLE.astype("Int64"),
        TABLE.astype("Float32"),
        TABLE.astype("int64[pyarrow]"),
        TABLE.astype(pd.SparseDtype(int, 0)),
        TABLE.astype(object).map(Decimal),
        (TABLE * 7).astype("uint8"),
        TABLE * (2**63 // 33),
        TABLE.astype("uint64") * (2**64 // 33),
        [[int(cell) * 2**70 for cell in row] for row in TABLE.to_numpy()],
    ],
)
def test_every_kind_of_number_gives_rs_eigenvalues(table):
    assert_allclose(caw.ca(table).eigenvalues, EIGENVALUES, rtol=1e-9)


def test_counts_near_the_largest_integer_do_not_overflow_the_test():
    factor = 2**63 // 33
    statistic = reference("ca")["smoking"]["chi_square"]["statistic"]
    assert caw.ca(TABLE * factor).chi_square.statistic == pytest.approx(statistic * factor)


@pytest.mark.parametrize(
    "labels",
    [
        pd.Index([4, 3, 2, 1, 0]),
        pd.CategoricalIndex(list("edcba"), ordered=True),
        pd.date_range("2020-01-01", periods=5, tz="UTC"),
        pd.period_range("2020", periods=5, freq="Y"),
        pd.interval_range(0, 5),
        pd.CategoricalIndex(pd.cut(range(5), 5)),
        pd.MultiIndex.from_tuples([("a", 1), ("a", 2), ("b", 1), ("b", 2), ("c", 1)]),
        pd.Index(["one", 1, 2.5, ("a", 1), "1"], tupleize_cols=False),
    ],
    ids=lambda labels: type(labels).__name__,
)
@pytest.mark.parametrize("side", ["row", "column"])
def test_labels_of_any_kind_are_kept_and_name_their_points(labels, side):
    table = TABLE.set_axis(labels) if side == "row" else TABLE.set_axis(labels).T
    result = caw.ca(table)
    points = getattr(result, f"{side}s").principal
    pd.testing.assert_index_equal(points.index, labels)

    moved = getattr(caw.revise(result), f"move_{side}")(labels[1], {1: 0.25})
    assert moved.coordinates()[side == "column"].iloc[1, 0] == pytest.approx(0.25)
    assert str(caw.report(moved, "detailed")).count("Moves") == 1

    aside = caw.ca(table, **{f"supplementary_{side}s": [labels[3]]})
    assert getattr(aside, f"supplementary_{side}s").principal.index.tolist() == [labels[3]]
    other = "column" if side == "row" else "row"
    projected = getattr(result, f"project_{other}s")(table.iloc[::-1, ::-1])
    assert_allclose(projected[::-1], getattr(result, f"{other}s").principal, atol=1e-12)
