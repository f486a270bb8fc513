"""What a user has made outlasts the changes that cannot show it."""

import numpy as np
import pandas as pd
import pytest

import ca_widgets as caw
from tests.widgets.page import ask, change, reopened, variable

TEA = caw.datasets.tea()[["Tea", "How", "where", "price", "age"]]
GROUP = {"rows": {"Some": list(range(120))}}


@pytest.fixture
def w():
    return caw.explore(caw.mca(TEA, supplementary=["age"]))


def passive(w, name):
    return [level["text"] for level in variable(w, name)[1]["levels"] if level["passive"]]


@pytest.mark.parametrize("saved", [False, True])
@pytest.mark.parametrize("way_back", [("undo", {}), ("method", {"method": "indicator"})])
def test_two_variables_and_back(w, way_back, saved):
    w.groups, w.flip, w.color_by = GROUP, (2,), caw.cluster(w.analysis, 3, "columns")
    w.revision = w.revision.move_row(5, {1: 1.0, 2: 1.0})
    moves, clusters = w.revision.moves, w.color_by.labels
    ask(w, "pair", pair=[0, 1])
    assert (w.groups, w.revision.moves) == ({}, ())
    if saved and way_back[0] != "undo":
        w = reopened(w)
    assert ask(w, way_back[0], **way_back[1]) is None
    assert (w.groups, w.flip, w.revision.moves) == (GROUP, (2,), moves)
    assert w.color_by.labels.equals(clusters)


def test_undo_takes_back_a_group_before_the_refit_that_preceded_it(w):
    change(w, "role", "price", role="unused")
    refitted, w.groups = w.analysis, GROUP
    ask(w, "undo")
    assert (w.analysis, w.groups) == (refitted, {})
    ask(w, "redo")
    assert (w.analysis, w.groups) == (refitted, GROUP)


@pytest.mark.filterwarnings("ignore::ca_widgets.InputWarning")
@pytest.mark.parametrize("index", [range(300), [f"p{i // 3}" for i in range(300)]])
def test_records_that_a_refit_left_out_return_to_their_group(index):
    weight = np.where(np.arange(300) < 7, np.nan, 1.0)
    records = TEA.drop(columns="age").assign(weight=np.nan_to_num(weight)).set_axis(index)
    w = caw.explore(caw.mca(records, unused=["weight"]))
    ask(w, "set", changes={"groups": [{"side": "rows", "name": "G", "points": list(range(120))}]})
    whole = w.groups
    assert change(w, "weights", "weight", weight_kind="counts") is None
    assert len(w.groups["rows"]["G"]) == 113
    w = reopened(w)
    ask(w, "weights", variable=None, weight_kind=None)
    assert w.groups == whole


def test_a_renamed_variable_keeps_its_groups_and_its_labels_places(w):
    w.groups = {"columns": {"Plain": ["Tea:black", "How:alone"]}}
    w.label_offsets = {"columns": {"Tea:green": (30, 5)}}
    change(w, "rename", "Tea", name="Kind")
    assert w.groups == {"columns": {"Plain": ["Kind:black", "How:alone"]}}
    assert w.label_offsets == {"columns": {"Kind:green": (30, 5)}}


def test_a_passive_level_outlasts_the_adjusted_method_and_a_merge(w):
    change(w, "passive", "How", "other", passive=True)
    ask(w, "method", method="adjusted")
    assert passive(w, "How") == []
    ask(w, "method", method="indicator")
    assert passive(w, "How") == ["other"]
    change(w, "merge", "How", "other", "lemon", name="rest")
    change(w, "merge", "How", "rest", name="")
    assert passive(w, "How") == ["other"]


def test_a_column_has_its_role_again_when_it_no_longer_holds_the_weights(w):
    change(w, "weights", "age", weight_kind="sampling")
    assert variable(w, "age")[1]["role"] == "weights"
    ask(w, "weights", variable=None, weight_kind=None)
    assert variable(w, "age")[1]["role"] == "supplementary"


def test_a_refit_keeps_a_view_of_one_dimension(w):
    w.dims = (2,)
    change(w, "role", "price", role="unused")
    assert w.dims == (2,)


def test_labels_and_edits_are_undone_and_redone_in_their_order():
    table = caw.datasets.smoking()
    w, offsets = caw.explore(table), {}
    for point in (0, 1):
        ask(w, "edit", cells=[[point, 0, 99]])
        offsets = offsets | {str(point): [10, 10]}
        ask(w, "set", changes={"label_offsets": {"rows": offsets}})
    seen = []
    for kind in ["undo"] * 4 + ["redo"] * 4:
        ask(w, kind)
        counts = pd.DataFrame(w._explored.document.fit.table.block())
        seen.append(((counts[0] == 99).sum(), len(w.label_offsets.get("rows", {}))))
    assert seen == [(2, 1), (1, 1), (1, 0), (0, 0), (1, 0), (1, 1), (2, 1), (2, 2)]
