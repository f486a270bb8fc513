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


@pytest.mark.parametrize("weighted", [False, True])
def test_a_supplementary_copy_goes_where_its_active_twin_goes(weighted):
    table = caw.datasets.smoking()
    table.loc["Copy"] = table.loc["Senior employees"]
    table["Twin"] = table["Light"]
    result = caw.ca(table, supplementary_rows=["Copy"], supplementary_columns=["Twin"])
    revision = caw.revise(result, weighted).move_column("None", {1: 0.787})
    if not weighted:
        assert revision.supplementary_coordinates()[0].loc["Copy", 1] == pytest.approx(
            0.230, abs=5e-4
        )
    for each in (revision, revision.move_row("Secretaries", {1: 0.0, 2: 0.1})):
        (rows, columns), (copies, twins) = each.coordinates(), each.supplementary_coordinates()
        assert_allclose(copies.loc["Copy"], rows.loc["Senior employees"])
        assert_allclose(twins.loc["Twin"], columns.loc["Light"])


def test_supplementary_categories_follow_their_active_twins():
    records = caw.datasets.titanic()
    result = caw.mca(records.assign(Twin=records["Sex"]), supplementary="Twin", weights="Count")
    revision = caw.revise(result).move_row(3, {1: 1.5})
    twins, columns = revision.supplementary_coordinates()[1], revision.coordinates()[1]
    assert_allclose(twins.loc["Twin:Male"], columns.loc["Sex:Male"], atol=1e-12)


def test_a_missing_label_can_be_moved_beside_supplementary_rows():
    table = caw.datasets.smoking().set_axis(pd.Index([1, 2, pd.NA, 4, 5], dtype="Int64"))
    revision = caw.revise(caw.ca(table, supplementary_rows=[5])).move_row(pd.NA, {1: 0.125})
    assert revision.coordinates()[0][1].iloc[2] == pytest.approx(0.125)


def test_several_points_move_at_once_as_they_would_in_turn(start):
    places = {"Physics": {1: 0.0, 2: 0.1}, "Biology": {2: -0.1}}
    at_once = start.move_rows(places)
    in_turn = start.move_row("Physics", places["Physics"]).move_row("Biology", places["Biology"])
    assert_allclose(at_once.coordinates()[1], in_turn.coordinates()[1])
    assert [(move.label, move.together) for move in at_once.moves] == [
        ("Physics", False),
        ("Biology", True),
    ]
    assert start.move_columns({}) is start
    with pytest.raises(caw.InputError, match="no column 'Physics'"):
        start.move_columns({"1960": {1: 0.1}, "Physics": {1: 0}})
    with pytest.raises(caw.InputError, match="Give the rows by label"):
        start.move_rows(["Physics"])


def test_points_may_swap_places_though_either_move_alone_would_collapse():
    start = caw.revise(caw.ca([[9, 2, 1], [2, 8, 3], [1, 3, 7]]))
    first, second = (start.coordinates()[0].loc[at].to_dict() for at in (0, 1))
    with pytest.raises(caw.InputError, match="collapse"):
        start.move_row(0, second)
    swapped = start.move_rows({0: second, 1: first})
    assert swapped.coordinates()[0].loc[0].to_dict() == pytest.approx(second)
    assert len(caw.report(swapped)["moves"]) == 2


def test_a_supplementary_row_cannot_be_moved():
    revision = caw.revise(caw.ca(caw.datasets.doctorates(), supplementary_rows=["Others"]))
    with pytest.raises(caw.InputError, match="is supplementary"):
        revision.move_row("Others", {1: 0})


def test_a_revision_survives_copying_and_pickling(start):
    moved = start.move_column("1960", {1: 0.1})
    for twin in (copy.deepcopy(moved), pickle.loads(pickle.dumps(moved))):
        pd.testing.assert_frame_equal(twin.coordinates()[0], moved.coordinates()[0])


def test_a_revision_pickled_by_the_first_release_makes_its_moves_again(start):
    moved = start.move_column("1960", {1: 0.1}).move_row("Physics", {2: -0.1})
    twin = object.__new__(type(moved))
    twin.__setstate__({key: getattr(moved, key) for key in ("analysis", "weighted", "moves")})
    assert twin.coordinates()[0].loc["Physics", 2] == pytest.approx(-0.1)
    pd.testing.assert_frame_equal(twin.coordinates()[1], moved.coordinates()[1])
