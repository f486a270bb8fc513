import copy
import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import ca_widgets as caw
from tests.oracle import reference

CASES = reference("revision")


@pytest.fixture
def start():
    return caw.revise(caw.ca(caw.datasets.doctorates()))


@pytest.mark.parametrize("name", CASES)
def test_revision_matches_the_worked_cases(name):
    case = CASES[name]
    result = caw.ca(getattr(caw.datasets, case["table"])(), dimensions=case["dimensions"])
    revision = caw.revise(result, weighted=case["weighted"])
    for move in case["moves"]:
        to = {int(dim): value for dim, value in move["to"].items()}
        revision = getattr(revision, f"move_{move['side']}")(move["label"], to)
    rows, columns = revision.coordinates()
    assert_allclose(rows, case["rows_principal"], rtol=0, atol=1e-9)
    assert_allclose(columns, case["columns_principal"], rtol=0, atol=1e-9)
    assert_allclose(revision.inertias, case["inertias"], rtol=1e-9)
    assert_allclose(revision.residuals((1, 2)), case["residuals_1_2"], rtol=0, atol=1e-12)
    assert revision.explained((1, 2)) == pytest.approx(case["explained_1_2"], abs=1e-9)


def test_a_move_leaves_the_earlier_revision_alone(start):
    moved = start.move_row("Physics", {1: 0.0})
    assert start.moves == ()
    assert start.coordinates()[0].loc["Physics", 1] == pytest.approx(0.0975353127967)
    assert [(m.side, m.label, m.to) for m in moved.moves] == [("row", "Physics", {1: 0.0})]


@pytest.mark.parametrize(
    ("label", "to", "message"),
    [
        ("Alchemy", {1: 0}, "no row 'Alchemy'. Choose from 'Engineering'"),
        ("Physics", {8: 0}, "no dimension 8. Choose from 1 to 7"),
        ("Physics", {0: 0}, "no dimension 0"),
        ("Physics", {}, "at least one dimension"),
        ("Physics", {1: np.nan}, "'Physics' to nan on dimension 1. Give a finite number"),
        ("Physics", {2: 10**400}, "on dimension 2. Give a finite number"),
        ("Physics", {2: np.inf}, "to inf on dimension 2"),
        ("Physics", {2: "far"}, "to 'far' on dimension 2"),
        ("Physics", (0.1, 0.2), "by dimension, such as"),
        ("Physics", {1: 1e308}, "collapse"),
    ],
)
def test_a_bad_move_is_named(start, label, to, message):
    with pytest.raises(caw.InputError, match=message):
        start.move_row(label, to)


def test_a_row_on_the_line_through_the_other_two_collapses_the_map():
    result = caw.ca([[20, 5, 5], [5, 20, 5], [5, 8, 30]])
    between = result.rows.principal.iloc[:2].mean()
    with pytest.raises(caw.InputError, match="rows collapse"):
        caw.revise(result).move_row(2, between)


def test_supplementary_rows_stay_the_average_of_the_revised_columns():
    table = caw.datasets.doctorates()
    result = caw.ca(table, supplementary_rows=["Others"])
    revision = caw.revise(result).move_row("Physics", {1: 0.0, 2: 0.1})
    profile = table.loc["Others"] / table.loc["Others"].sum()
    rows, _ = revision.supplementary_coordinates("row")
    assert_allclose(rows.loc["Others"], profile @ revision.coordinates("row")[1])
    with pytest.raises(caw.InputError, match="is supplementary"):
        revision.move_row("Others", {1: 0})


def test_a_revision_survives_copying_and_pickling(start):
    moved = start.move_column("1960", {1: 0.1})
    for twin in (copy.deepcopy(moved), pickle.loads(pickle.dumps(moved))):
        pd.testing.assert_frame_equal(twin.coordinates()[0], moved.coordinates()[0])
