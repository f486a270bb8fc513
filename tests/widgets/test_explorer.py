"""The explorer's Python half."""

import gc
import io
import json
import weakref
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import traitlets
from PIL import Image

import ca_widgets as caw
from ca_widgets.analysis.internal import core_of
from tests.oracle import assert_near, reference
from tests.widgets.page import post

TABLE = caw.datasets.doctorates()
MOVE = {"side": "rows", "points": [10], "places": [{"1": -0.15, "2": 0.1}]}


@pytest.fixture
def w():
    return caw.explore(TABLE)


def moves(*some):
    return {"kind": "set", "changes": {"revision": {"weighted": False, "gestures": list(some)}}}


def test_a_move_from_the_browser_gives_the_worked_case(w):
    assert post(w, moves(MOVE)) == {}
    assert_near(
        w.revision.coordinates()[1], reference("revision")["one row"]["columns_principal"], 1e-9
    )


def test_a_repeated_request_is_carried_out_once(w):
    seen = []
    w.observe(seen.append, "revision")
    post(w, moves(MOVE))
    w.revision = caw.revise(w.analysis)
    post(w, moves(MOVE), {"kind": "set", "changes": {"dims": [2, 3]}})
    assert [len(change["new"].moves) for change in seen] == [1, 0]
    assert w.dims == (2, 3)


def test_a_move_made_on_a_replaced_analysis_is_dropped_and_a_selection_follows_its_label(w):
    w.analysis = caw.ca(TABLE.iloc[::-1])
    select = {"kind": "set", "changes": {"selection": {"rows": [0], "columns": []}}}
    assert "before the refit" in post(w, moves(MOVE), select)["1"]
    assert w.revision.moves == ()
    assert w.selection["rows"] == ["Engineering"]


def test_a_new_analysis_keeps_the_options_that_still_fit(w):
    w.dims, w.flip, w.selection = (2, 5), (1, 5), {"rows": ["Physics", "Others"]}
    w.zoom = (0, 1, 0, 1)
    w.analysis = caw.ca(TABLE.iloc[:4])
    assert (w.dims, w.flip, w.selection["rows"], w.zoom) == ((1, 2, 3), (1,), ["Physics"], None)


def test_an_edit_says_which_option_it_cost_and_undo_brings_that_back():
    w = caw.explore(TABLE, ellipses="rows", zoom=(0, 1, 0, 1))
    edit = {"kind": "edit", "cells": [[0, 0, 793.5]]}
    post(w, edit)
    assert (w.ellipses, w.zoom) == ((), (0, 1, 0, 1))
    assert "ellipses was turned off" in w.get_state("_state")["_state"]["warnings"][0]
    post(w, edit, {"kind": "undo"})
    assert w.ellipses == ("rows",)


def test_the_first_three_dimensions_come_back_with_a_third():
    w = caw.explore(TABLE.iloc[:3])
    assert w.dims == (1, 2)
    w.analysis = caw.ca(TABLE)
    assert w.dims == (1, 2, 3)


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [
        ("dims", (1, 9), "9"),
        ("scaling", "french", "symmetric"),
        ("selection", {"rows": ["Alchemy"]}, "Alchemy"),
        ("panes", ("fit", "pie"), "no pane 'pie'"),
        ("spin", (0, float("nan"), 0), "yaw, pitch, roll"),
        ("shade", "blue", "independence"),
        ("revision", None, r"revise\(w.analysis\)"),
        ("analysis", TABLE, r"ca\(table\)"),
    ],
)
def test_a_bad_value_is_refused_and_changes_nothing(w, name, value, words):
    before = getattr(w, name), w.get_state()
    with pytest.raises(caw.InputError, match=words):
        setattr(w, name, value)
    assert (getattr(w, name), w.get_state()) == before


def test_an_unknown_keyword_is_named():
    with pytest.raises(caw.InputError, match="no option 'elipses'"):
        caw.explore(TABLE, elipses=True)


def test_two_explorers_can_be_linked(w):
    other = caw.explore(w.analysis, scaling="row")
    for name in ("revision", "selection"):
        traitlets.link((w, name), (other, name))
    post(w, moves(MOVE))
    other.selection = {"columns": "1960"}
    assert other.revision is w.revision
    assert w.selection == {"rows": [], "columns": ["1960"]}


def test_a_file_opens_under_its_name(tmp_path):
    TABLE.to_csv(tmp_path / "degrees.csv")
    w = caw.explore(str(tmp_path / "degrees.csv"))
    assert_near(
        w.analysis.eigenvalues.to_numpy(), reference("ca")["doctorates"]["eigenvalues"], 1e-9
    )
    assert repr(w) == "Explorer: degrees"


def test_records_that_are_said_to_be_a_table_are_sent_to_crosstab_or_mca():
    with pytest.raises(caw.InputError, match=r"crosstab.*mca"):
        caw.explore(caw.datasets.votes(), records=False)


def test_every_offered_data_set_opens():
    w = caw.explore()
    names = list(w.get_state("_state")["_state"]["datasets"])
    titles = []
    w.observe(lambda _: titles.append(repr(w)), "analysis")
    assert post(w, *({"kind": "dataset", "name": name} for name in names)) == {}
    assert len(set(titles)) == len(names) == 10


def test_pasted_records_get_a_multiple_analysis():
    w = caw.explore()
    text = caw.datasets.votes().to_csv(sep="\t", index=False)
    request = {"kind": "paste", "text": text, "options": {}, "empty_as_zero": False}
    error = post(caw.explore(), {**request, "records": False})["1"]
    assert "record" in error
    assert post(w, {**request, "records": True}) == {}
    assert "party:democrat" in w.analysis.columns.mass.index


def test_a_large_table_sends_a_stated_part_of_its_cells_with_the_worst_among_them():
    counts = np.random.default_rng(0).poisson(20, (900, 30))
    cells = caw.explore(counts, dims=(1, 2), panes="residuals")._cells
    sent = set(
        zip(*(np.frombuffer(cells[key]["data"], "<i4") for key in ("rows", "columns")), strict=True)
    )
    shares = counts / counts.sum()
    root = np.sqrt(np.outer(shares.sum(axis=1), shares.sum(axis=0)))
    u, values, vt = np.linalg.svd(shares / root, full_matrices=False)
    left = np.abs(root * (u[:, 3:] * values[3:] @ vt[3:]))
    assert set(map(tuple, np.argwhere(left >= np.sort(left, axis=None)[-1000]))) <= sent
    assert len(sent) <= 5000
    assert "Of 27,000 cells" in cells["note"]


def test_past_the_largest_size_a_table_is_refused_and_a_survey_shows_its_categories():
    random = np.random.default_rng(0)
    with pytest.raises(caw.InputError, match=r"up to 250,000 points.*has 250,003"):
        caw.explore(random.poisson(9, (250_000, 3)) + 1)
    records = pd.DataFrame(random.integers(0, 3, (250_000, 3))).astype("category")
    scene = caw.explore(caw.mca(records))._scene
    assert scene["sets"]["rows"]["labels"] == []
    assert "categories are shown alone: 250,000 individuals" in scene["notes"][0]


def test_the_output_holds_a_picture_of_the_present_view(w):
    def red_share():
        png = w._repr_mimebundle_()[0]["image/png"]
        pixels = np.asarray(Image.open(io.BytesIO(png)).convert("RGB")).astype(int)
        return (pixels[..., 0] - pixels[..., 2] > 80).mean()

    assert red_share() > 0.0005
    w.hide = "columns"
    assert red_share() == 0


def test_the_chart_is_the_present_view(w):
    offsets = {"rows": {"Physics": (30, 40)}}
    post(w, moves(MOVE), {"kind": "set", "changes": {"label_offsets": {"rows": {"2": [30, 40]}}}})
    w.flip = (2,)

    def drawn(chart):
        return json.dumps(chart.to_dict())

    assert drawn(w.chart()) == drawn(caw.plot.map(w.revision, flip=(2,), label_offsets=offsets))
    assert drawn(w.chart()) != drawn(caw.plot.map(w.revision, flip=(2,)))


def test_a_closed_explorer_is_freed():
    w = caw.explore(TABLE)
    held = weakref.ref(core_of(w.analysis))
    w.close()
    del w
    gc.collect()
    assert held() is None


def test_each_bundle_is_under_300_kb():
    static = Path(caw.__file__).parent / "widgets" / "static"
    sizes = {path.stem: path.stat().st_size for path in static.glob("*.js")}
    assert set(sizes) == {"explorer", "standalone", "steps", "triangle"}
    assert max(sizes.values()) < 300_000


@pytest.mark.parametrize("name", ["analysis", "revision"])
def test_a_second_subject_is_refused_and_not_ignored(name, w):
    with pytest.raises(caw.InputError, match=f"{name} is not a keyword"):
        caw.explore(TABLE, **{name: getattr(w, name)})


def test_undo_goes_back_from_individuals_that_share_labels(w):
    first, people = w.analysis, caw.datasets.titanic()
    w.analysis = caw.mca(pd.concat([people, people]), weights="Count")
    back = {"kind": "undo"}
    assert post(w, back, scene=2) == {}
    assert w.analysis is first


def test_one_label_of_several_levels_can_be_selected_without_a_list():
    labels = pd.MultiIndex.from_product([["a", "b", "c"], [1, 2, 3, 4]])
    w = caw.explore(TABLE.set_axis(labels), selection={"rows": ("b", 2)})
    assert w.selection["rows"] == [("b", 2)]


@pytest.mark.parametrize("index", [[7, 7, 3] * 8, list("ab") * 12, [("a", 1), ("b", 2)] * 12])
def test_one_of_the_individuals_that_share_a_label_is_selected_moved_and_saved(index, tmp_path):
    people = caw.datasets.titanic()
    w = caw.explore(caw.mca(people.set_axis(pd.Index(index)), weights="Count"))
    changes = {"selection": {"rows": [6], "columns": []}, "label_offsets": {"rows": {"6": [9, 4]}}}
    move = moves({"side": "rows", "points": [6], "places": [{"1": 0.5}]})
    assert post(w, {"kind": "set", "changes": changes}, move) == {}
    assert w.selection["rows"] == [(index[6], index[:7].count(index[6]))]
    w.save(tmp_path / "work.json")
    expected = caw.revise(caw.mca(people, weights="Count")).move_row(6, {1: 0.5}).coordinates()[1]
    for each in (w, caw.load(tmp_path / "work.json")):
        assert {name: each._state["view"][name] for name in changes} == changes
        assert_near(each.revision.coordinates()[1], expected, 1e-12)
