"""Save, and the offer of a cell's earlier work."""

import errno
import gc
import os
import sys
import weakref
from itertools import count
from pathlib import Path
from types import SimpleNamespace

import pandas as pd
import pytest

import ca_widgets as caw
from ca_widgets.widgets.keeping import earlier_work
from tests.widgets.page import ask, reopened

TABLE = caw.datasets.smoking()
GROUP = [{"side": "rows", "name": "Bosses", "points": [0, 1]}]
GROUPS = {"rows": {"Bosses": list(TABLE.index[:2])}}
READING = {"options": {}, "empty_as_zero": False, "records": None}
_RUNS = count()


@pytest.fixture(autouse=True)
def new_kernel(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("JPY_SESSION_NAME", raising=False)
    monkeypatch.setattr(earlier_work, "_kept", [])


@pytest.fixture
def run(monkeypatch):
    """Starts a run of the cell of this name."""

    def run(cell):
        request = {"metadata": {"cellId": cell}, "header": {"msg_id": str(next(_RUNS))}}
        shell = SimpleNamespace(parent_header=request)
        monkeypatch.setattr(sys.modules["IPython"], "get_ipython", lambda: shell)

    return run


def grouped(w):
    assert ask(w, "set", changes={"groups": GROUP}) is None
    return w


def test_work_is_unsaved_from_its_first_step_until_it_is_saved_or_undone():
    w, seen = caw.explore(TABLE), []
    for act in (
        lambda: ask(w, "set", changes={"scaling": "row"}),
        lambda: grouped(w),
        lambda: ask(w, "undo"),
        lambda: ask(w, "redo"),
        lambda: w.save("any.json"),
        lambda: ask(w, "set", changes={"answers": ["Yes"]}),
        lambda: ask(w, "save"),
    ):
        act()
        seen.append(w._keeping["unsaved"])
    assert seen == [False, True, False, True, False, True, False]


def test_save_writes_beside_the_notebook_and_its_line_resumes(tmp_path, monkeypatch):
    (notebook := tmp_path / "class" / "one.ipynb").parent.mkdir()
    notebook.touch()
    monkeypatch.setenv("JPY_SESSION_NAME", str(notebook))
    ask(w := grouped(caw.explore(caw.ca(TABLE, title="../Who's smoking?"))), "save")
    assert w._keeping["saved"]["line"] == "caw.explore('class/who-s-smoking.json')"
    assert eval(w._keeping["saved"]["line"]).groups == GROUPS


def test_save_replaces_its_own_file_and_no_other():
    first, second = (caw.explore(caw.ca(TABLE, title="Staff")) for _ in range(2))
    for w in (first, second, grouped(first)):
        ask(w, "save")
    assert sorted(map(str, Path().iterdir())) == ["staff-2.json", "staff.json"]
    assert (caw.load("staff.json").groups, caw.load("staff-2.json").groups) == (GROUPS, {})
    ask(grouped(caw.explore("staff-2.json")), "save")
    ask(second, "save")
    assert (caw.load("staff-2.json").groups, caw.load("staff-3.json").groups) == (GROUPS, {})


def test_where_the_kernel_cannot_write_save_gives_the_browser_the_file(monkeypatch):
    def refuse(_):
        raise OSError(errno.EROFS, "Read-only file system")

    monkeypatch.setattr(os, "fsync", refuse)
    ask(w := grouped(caw.explore(TABLE)), "save")
    assert w._keeping["saved"]["failure"] == "Read-only file system"
    Path("downloaded.json").write_text(w._keeping["saved"]["text"])
    assert caw.load("downloaded.json").groups == GROUPS


def test_explore_opens_a_saved_file_and_its_keywords_win():
    grouped(caw.explore(TABLE, scaling="row")).save("work.json")
    w = caw.explore("work.json", join="columns")
    assert (w.groups, w.scaling, w.join) == (GROUPS, "row", ("columns",))


@pytest.mark.filterwarnings("ignore::ca_widgets.InputWarning")
def test_records_with_a_repeated_index_and_a_gap_in_their_colours_are_saved():
    records = caw.datasets.tea()[["Tea", "How", "where", "sex"]].set_axis([*"abc"] * 100)
    records.iloc[0, 3] = None
    for color_by in ("sex", records["sex"]):
        w = caw.explore(caw.mca(records, supplementary=["sex"]), color_by=color_by)
        again = reopened(w)
        assert again._groups == w._groups
        pd.testing.assert_frame_equal(again.analysis.rows.principal, w.analysis.rows.principal)


def test_a_cell_that_runs_again_offers_its_work_and_does_not_restore_it_unasked(run):
    run("a")
    grouped(caw.explore(TABLE))
    for _ in range(2):
        run("a")
        w = caw.explore(TABLE, scaling="row")
        assert (w.groups, w._keeping["offer"]) == ({}, "Staff and smoking")
    ask(w, "resume")
    assert (w.groups, w.scaling, w._keeping["offer"]) == (GROUPS, "row", None)
    ask(w, "undo")
    assert w.groups == {}


def test_a_pasted_table_is_offered_back():
    ask(w := caw.explore(), "paste", text=TABLE.to_csv(sep="\t"), **READING)
    grouped(w)
    ask(again := caw.explore(), "resume")
    assert again.groups == GROUPS


def test_nothing_is_offered_to_another_cell_to_other_data_or_once_declined(run):
    run("a")
    caw.explore(TABLE)
    grouped(caw.explore(TABLE))
    run("b")
    assert [caw.explore(TABLE)._keeping["offer"] for _ in range(2)] == [None, None]
    run("a")
    assert [caw.explore(each)._keeping["offer"] for each in (TABLE, caw.datasets.health())] == [
        None,
        None,
    ]
    run("a")
    _, second = caw.explore(TABLE), caw.explore(TABLE)
    assert second._keeping["offer"]
    ask(second, "decline")
    run("a")
    assert [caw.explore(TABLE)._keeping["offer"] for _ in range(2)] == [None, None]


def test_what_a_script_did_is_not_offered():
    caw.explore(TABLE).groups = GROUPS
    assert caw.explore(TABLE)._keeping["offer"] is None


@pytest.mark.parametrize("remember", [None, "work.json"])
def test_a_step_that_arrives_after_the_cell_ran_again_is_not_lost(run, remember):
    run("a")
    old = caw.explore(TABLE, remember=remember)
    run("a")
    new = caw.explore(TABLE, remember=remember)
    grouped(old)
    if remember:
        assert caw.load(remember).groups == GROUPS
    else:
        ask(new, "resume")
    assert new.groups == GROUPS


def test_only_a_few_documents_are_kept():
    documents = []
    for _ in range(12):
        w = grouped(caw.explore(TABLE))
        documents.append(weakref.ref(w._explored.document))
        w.close()
    del w
    gc.collect()
    # An explorer holds the work that it offers, so the last ones may keep one more alive.
    assert 1 <= sum(each() is not None for each in documents) <= earlier_work.MOST_KEPT + 1
