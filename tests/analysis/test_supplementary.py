"""Supplementary points, and the projection of new ones."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import sparse

import ca_widgets as caw
from tests.oracle import assert_near, axis_signs, labelled, reference

R = reference("ca")["doctorates_supplementary"]
TABLE = caw.datasets.doctorates()
ASIDE = {name: R[name] for name in ("supplementary_rows", "supplementary_columns")}
SMOKING = caw.datasets.smoking()
RESULT = caw.ca(SMOKING)


@pytest.mark.parametrize("corner", [TABLE.loc["Others", "1960"], np.nan])
def test_supplementary_points_match_r_whatever_is_in_their_corner(corner):
    table = TABLE.astype(float)
    table.loc["Others", "1960"] = corner
    result = caw.ca(table, **ASIDE)
    assert_allclose(result.eigenvalues, R["eigenvalues"], rtol=1e-9)
    row = result.supplementary_rows.principal[[1, 2, 3]]
    signs = axis_signs(row, labelled(R["rows"]["principal"]))
    for side in ("rows", "columns"):
        points = getattr(result, f"supplementary_{side}")
        principal, cos2 = labelled(R[side]["principal"]), labelled(R[side]["cos2"])
        assert_near(points.principal[[1, 2, 3]] * signs, principal, 1e-9)
        assert_near(points.cos2[[1, 2, 3]], cos2, 1e-9)
        assert_near(points.distance, principal[1].abs() / cos2[1] ** 0.5, 1e-9)


def test_supplementary_points_of_a_sparse_table_match_r():
    result = caw.ca(sparse.csr_array(TABLE.to_numpy()), 3, 11, 0)
    assert_near(result.supplementary_rows.cos2, list(R["rows"]["cos2"].values()), 1e-9)
    assert_near(result.supplementary_columns.cos2, list(R["columns"]["cos2"].values()), 1e-9)


def test_supplementary_points_are_not_active_and_have_no_contribution_or_mass():
    result = caw.ca(TABLE, 1, **ASIDE)
    assert (len(result.rows), len(result.columns)) == (11, 7)
    assert list(result.supplementary_rows.to_frame()) == ["distance", "principal 1", "cos2 1"]
    assert RESULT.supplementary_rows.principal.shape == (0, 3)


def test_a_total_made_supplementary_lies_at_the_centre_without_a_warning():
    result = caw.ca(SMOKING.assign(All=SMOKING.sum(axis=1)), supplementary_columns="All")
    assert_near(result.supplementary_columns.to_frame(), np.zeros((1, 7)), 1e-14)


def test_an_all_zero_supplementary_point_is_left_out_with_a_warning():
    with pytest.warns(caw.InputWarning, match="all-zero supplementary column 'Pipe'"):
        result = caw.ca(SMOKING.assign(Pipe=0), supplementary_columns=["Pipe", "Heavy"])
    assert result.supplementary_columns.principal.index.tolist() == ["Heavy"]


@pytest.mark.parametrize(
    ("table", "columns", "message"),
    [
        (SMOKING, ["Pipe"], "no column 'Pipe'. Choose from 'None'"),
        (SMOKING, ["None", "Light", "Heavy"], "3 of the 4 columns supplementary, fewer than two"),
        (SMOKING.assign(Pipe=[1, 2, 3, 4, None]), "Pipe", "'Secretaries', column 'Pipe' is empty"),
    ],
)
def test_a_bad_supplementary_point_is_named(table, columns, message):
    with pytest.raises(caw.InputError, match=message):
        caw.ca(table, supplementary_columns=columns)


def test_the_tables_own_lines_project_onto_themselves_in_any_order():
    shuffled = SMOKING.iloc[::-1, [2, 0, 3, 1]] * 3
    assert_near(RESULT.project_rows(shuffled), RESULT.rows.principal.loc[shuffled.index], 1e-12)
    columns = RESULT.columns.principal.loc[shuffled.columns]
    assert_near(RESULT.project_columns(shuffled), columns, 1e-12)


def test_one_line_is_projected_from_a_series_or_a_dict():
    expected = RESULT.rows.principal.loc[["Secretaries"]]
    assert_near(RESULT.project_rows(SMOKING.loc["Secretaries"]), expected, 1e-12)
    assert_near(RESULT.project_rows(dict(SMOKING.iloc[-1])), expected.to_numpy(), 1e-12)
    assert_near(RESULT.project_columns(SMOKING["None"]), RESULT.columns.principal[:1], 1e-12)


def test_a_new_row_may_have_or_lack_the_supplementary_columns():
    result = caw.ca(TABLE, **ASIDE)
    for new in (TABLE.iloc[-1:], TABLE.iloc[-1:, 1:]):
        assert_near(result.project_rows(new), result.supplementary_rows.principal, 1e-12)


def test_counts_in_a_column_that_was_left_out_are_left_out_with_a_warning():
    with pytest.warns(caw.InputWarning, match="all-zero column"):
        result = caw.ca(SMOKING.assign(Pipe=0))
    with pytest.warns(caw.InputWarning, match="counts in the column 'Pipe'"):
        assert_near(result.project_rows(SMOKING.assign(Pipe=2)), RESULT.rows.principal, 1e-12)


@pytest.mark.parametrize(
    ("new", "message"),
    [
        (SMOKING.drop(columns="Light"), "columns of the new rows lack 'Light'"),
        (SMOKING.rename(columns={"Light": "Lite"}), "lack 'Light' and have 'Lite', unknown"),
        (SMOKING.iloc[:1] * 0, "new row 'Senior managers' is all zero"),
        (-SMOKING, "Row 'Senior managers', column 'None' is negative"),
    ],
)
def test_what_does_not_match_is_named(new, message):
    with pytest.raises(caw.InputError, match=message):
        RESULT.project_rows(new)


def test_labels_that_read_alike_but_differ_in_type_are_explained():
    with pytest.raises(caw.InputError, match="read alike but differ in type"):
        caw.ca(TABLE).project_rows(pd.Series(1, index=TABLE.columns.astype(int)))
