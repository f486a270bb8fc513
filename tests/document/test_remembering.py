"""`remember=` writes the work after each step, and resumes it."""

import base64
import errno
import json
import os
import random
import subprocess
import sys
import threading
import time
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import ca_widgets as caw
from ca_widgets.document.keeping.work_file import finish_writing
from tests.widgets.page import ask, change, post, variable

TABLE = caw.datasets.doctorates()
TEA = caw.datasets.tea()[["Tea", "How", "where", "price", "sex", "age"]]
GROUPS = {"rows": {"Hard": ["Physics", "Chemistry"]}}
PLACES = {"rows": {"Biology": (30, -10), "Physics": (-20, 8)}}
READING = {"options": {}, "empty_as_zero": False, "records": None}


@pytest.fixture(autouse=True)
def in_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def work_on(w):
    ask(w, "edit", cells=[[0, 0, 1234]])
    w.revision = w.revision.move_row("Anthropology", {1: -0.15, 2: 0.1})
    w.groups, w.label_offsets, w.scaling = GROUPS, PLACES, "biplot"
    return w


def assert_same_picture(w, again):
    for name in ("groups", "label_offsets", "scaling", "flip", "dims", "panes"):
        assert getattr(again, name) == getattr(w, name)
    for ours, theirs in zip(w.revision.coordinates(), again.revision.coordinates(), strict=True):
        pd.testing.assert_frame_equal(ours, theirs, atol=1e-9)


def said(w, key):
    finish_writing("work.json")
    return w._keeping[key]


def copies():
    return sorted(Path().glob("work.copy-*"))


def roles(w):
    return {each["name"]: each["role"] for each in w._scene["survey"]["variables"]}


def upload(w, frame):
    content = base64.b64encode(frame.to_csv(index=False).encode()).decode()
    assert ask(w, "file", name="answers.csv", base64=content, **READING) is None


def long_survey(length):
    draws = np.random.default_rng(0).integers(3, size=(length, 8))
    return pd.DataFrame(np.array(["yes", "no", "maybe"])[draws]).add_prefix("q")


def test_the_work_returns_and_load_opens_it():
    w = work_on(caw.explore(TABLE, remember="term/work.json"))
    for again in (caw.load("term/work.json"), caw.explore(TABLE, remember="term/work.json")):
        assert_same_picture(w, again)
        assert (again._keeping["notice"], again._keeping["unsaved"]) == (None, False)
    assert list(Path("term").iterdir()) == [Path("term/work.json")]


def test_an_unchanged_analysis_is_the_very_one_that_was_given():
    caw.explore(caw.ca(TABLE), remember="work.json").groups = GROUPS
    again = caw.explore(result := caw.ca(TABLE), remember="work.json")
    assert (again.analysis, again.groups) == (result, GROUPS)


def test_an_option_wins_when_the_call_has_changed_it_and_only_then():
    w = caw.explore(TABLE, scaling="row", join="columns", remember="work.json")
    w.scaling, w.join = "biplot", ()
    again = caw.explore(TABLE, scaling="column", join="columns", remember="work.json")
    assert (again.scaling, again.join) == ("column", ())
    again.scaling = "row"
    assert caw.explore(TABLE, scaling="column", remember="work.json").scaling == "row"
    assert caw.explore(TABLE, remember="work.json").scaling == "symmetric"


def test_a_role_in_the_call_wins_for_its_own_variable_alone():
    w = caw.explore(caw.mca(TEA, supplementary=["age"]), remember="work.json")
    change(w, "role", "sex", role="unused")
    change(w, "role", "price", role="unused")
    again = caw.explore(caw.mca(TEA, supplementary=["age", "sex"]), remember="work.json")
    expected = caw.mca(TEA, supplementary=["age", "sex"], unused=["price"])
    assert roles(again)["sex"] == "supplementary"
    np.testing.assert_allclose(again.analysis.eigenvalues, expected.eigenvalues)


def test_another_method_in_the_call_keeps_the_groups():
    work_on(caw.explore(TABLE, remember="work.json"))
    again = caw.explore(caw.nsca(TABLE), remember="work.json")
    edited = TABLE.copy()
    edited.iloc[0, 0] = 1234
    np.testing.assert_allclose(again.analysis.eigenvalues, caw.nsca(edited).eigenvalues)
    assert again.groups == GROUPS


def test_changed_data_keep_what_applies_and_a_line_says_what_does_not():
    work_on(caw.explore(TABLE, remember="work.json"))
    before = Path("work.json").read_bytes()
    again = caw.explore(TABLE.drop(index="Physics").iloc[::-1], remember="work.json")
    assert again.groups == {"rows": {"Hard": ["Chemistry"]}}
    assert again.label_offsets == {"rows": {"Biology": (30, -10)}}
    assert [move.label for move in again.revision.moves] == ["Anthropology"]
    assert again._explored.document.fit.table.block()[-1, 0] == 1234
    notice = said(again, "notice")
    assert "1 of the 2 in the group 'Hard'" in notice
    assert "'Physics'" in notice
    assert [copy.read_bytes() for copy in copies()] == [before]
    assert said(caw.explore(TABLE, remember="work.json"), "notice") is None


def test_a_move_is_dropped_when_its_point_or_its_axes_are_gone():
    for changed in (
        TABLE.drop(index="Anthropology"),
        TABLE.set_axis(TABLE.columns[[3, 7, 0, 5, 1, 6, 2, 4]], axis=1),
    ):
        w = caw.explore(TABLE, remember="work.json")
        w.revision = caw.revise(w.analysis).move_row("Anthropology", {1: -0.15, 2: 0.1})
        again = caw.explore(changed, remember="work.json")
        assert again.revision.moves == ()
        assert "the move of 'Anthropology'" in said(again, "notice")


def test_a_survey_that_lost_a_column_keeps_the_other_choices():
    w = caw.explore(TEA, remember="work.json")
    change(w, "merge", "How", "lemon", "other", name="odd")
    change(w, "passive", "How", "odd", passive=True)
    change(w, "rename", "price", name="Cost")
    change(w, "role", "where", role="supplementary")
    ask(w, "pair", pair=[0, 3])
    again = caw.explore(TEA.drop(columns="price"), remember="work.json")
    assert roles(again)["where"] == "supplementary"
    levels = variable(again, "How")[1]["levels"]
    assert [level["text"] for level in levels if level["passive"]] == ["odd"]
    assert again._scene["survey"]["pair"] is None
    assert "the crosstab of" in said(again, "notice")


def test_the_map_behind_two_variables_is_remembered_too():
    w = caw.explore(TEA, remember="work.json")
    w.groups = {"rows": {"Some": [1, 2, 3]}}
    ask(w, "pair", pair=[0, 1])
    again = caw.explore(TEA, remember="work.json")
    assert_same_picture(w, again)
    ask(again, "method", method="indicator")
    assert again.groups == {"rows": {"Some": [1, 2, 3]}}


def test_reading_the_file_in_another_way_is_remembered():
    draws = np.random.default_rng(1).integers(1, 4, size=(40, 4))
    pd.DataFrame(draws, index=[f"p{i}" for i in range(40)]).add_prefix("q").to_csv("codes.csv")
    w = caw.explore("codes.csv", records=False, remember="work.json")
    assert ask(w, "reopen", records=True) is None
    again = caw.explore("codes.csv", records=False, remember="work.json")
    assert again._scene["survey"]
    assert_same_picture(w, again)


@pytest.mark.parametrize(
    "content",
    [b"notes", b'{"format": "ca-widgets", "version": 3}', b'{"format":"ca-widgets","version":9}'],
)
def test_a_file_that_cannot_be_read_is_copied_once(content):
    for _ in range(2):
        Path("work.json").write_bytes(content)
        w = caw.explore(TABLE, remember="work.json")
        assert "work.copy-1.json" in said(w, "notice")
    assert [copy.read_bytes() for copy in copies()] == [content]
    assert_same_picture(w, caw.load("work.json"))


@pytest.mark.parametrize(
    "other",
    [
        lambda: caw.explore(caw.datasets.smoking(), remember="work.json"),
        lambda: caw.explore(TEA, remember="work.json"),
        lambda: caw.steps(TABLE, remember="work.json"),
    ],
)
def test_work_on_other_data_is_copied(other):
    w = work_on(caw.explore(TABLE, remember="work.json"))
    assert "work.copy-1.json" in said(other(), "notice")
    assert_same_picture(w, caw.load("work.copy-1.json"))


def test_a_file_of_which_no_copy_can_be_made_is_left_alone():
    Path("work.json").write_text("notes")
    Path("work.copy-1.json").mkdir()
    w = work_on(caw.explore(TABLE, remember="work.json"))
    assert "No copy" in said(w, "problem")
    assert Path("work.json").read_text() == "notes"


@pytest.mark.parametrize("name", ["version-1.json", "version-2-origin.json", None])
def test_a_saved_file_can_be_remembered_in(name):
    if name:
        Path("work.json").write_bytes(
            (Path(__file__).parents[1] / "widgets/saved" / name).read_bytes()
        )
    else:
        work_on(caw.explore(TABLE)).save("work.json")
    w = caw.load("work.json")
    assert_same_picture(w, caw.explore("work.json"))
    assert_same_picture(w, caw.explore(remember="work.json"))
    assert_same_picture(w, caw.explore("work.json", remember="work.json"))
    assert copies() == []


def test_the_older_of_two_explorers_says_that_it_no_longer_writes():
    older, newer = (caw.explore(TABLE, remember="work.json") for _ in range(2))
    assert "A newer widget" in said(older, "problem")
    newer.groups, older.label_offsets = GROUPS, PLACES
    assert (said(older, "unsaved"), said(newer, "problem")) == (True, None)
    assert (caw.load("work.json").groups, caw.load("work.json").label_offsets) == (GROUPS, {})


def test_a_refused_call_does_not_take_the_file():
    w = caw.explore(TABLE, remember="work.json")
    with pytest.raises(caw.InputError):
        caw.explore(TABLE, dims=99, remember="work.json")
    assert said(w, "problem") is None


def test_what_another_kernel_wrote_is_not_overwritten_but_a_touch_is_no_matter():
    w = caw.explore(TABLE, remember="work.json")
    os.utime("work.json", (0, 0))
    w.groups = GROUPS
    assert said(w, "problem") is None
    caw.explore(caw.datasets.smoking()).save("work.json")
    theirs = Path("work.json").read_bytes()
    w.groups = {}
    assert "Another notebook" in said(w, "problem")
    assert Path("work.json").read_bytes() == theirs


@pytest.mark.parametrize("code", [errno.ENOSPC, errno.EROFS])
def test_a_disk_that_refuses_gets_a_message_and_the_next_step_tries_again(monkeypatch, code):
    def refuse(_):
        raise OSError(code, os.strerror(code))

    w = caw.explore(TABLE, remember="work.json")
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", refuse)
        ask(w, "edit", cells=[[0, 0, 1]])
        assert os.strerror(code) in said(w, "problem")
        assert (said(w, "unsaved"), list(Path().iterdir())) == (True, [Path("work.json")])
    w.groups = GROUPS
    assert said(w, "problem") is None
    assert_same_picture(w, caw.load("work.json"))


def test_a_step_is_answered_while_the_disk_is_busy(monkeypatch):
    w, free = caw.explore(TABLE, remember="work.json"), threading.Event()
    monkeypatch.setattr(os, "fsync", lambda _: free.wait(30))
    for count in (1, 2, 3):
        assert ask(w, "edit", cells=[[0, 0, count]]) is None
    assert json.loads(Path("work.json").read_text())["recipe"]["edits"] == []
    free.set()
    assert_same_picture(w, caw.load("work.json"))


def test_a_pasted_table_lives_in_the_file():
    w = caw.explore(remember="work.json")
    ask(w, "paste", text=TABLE.to_csv(sep="\t"), **READING)
    work_on(w)
    again = caw.explore(remember="work.json")
    assert_same_picture(w, again)
    assert again._state["datasets"]
    assert caw.explore(scaling="row", remember="work.json").scaling == "row"


@pytest.mark.parametrize("way", ["opened in the widget", "given in the call"])
def test_a_pasted_table_is_copied_before_other_data_replace_it(way):
    w = caw.explore(remember="work.json")
    ask(w, "paste", text=TABLE.to_csv(sep="\t"), **READING)
    w.groups = GROUPS
    if way == "opened in the widget":
        ask(w, "dataset", name="health")
    else:
        w = caw.explore(TABLE + 1, remember="work.json")
    assert "work.copy-1.json" in said(w, "notice")
    copy = caw.load("work.copy-1.json")
    np.testing.assert_allclose(copy.analysis.eigenvalues, caw.ca(TABLE).eigenvalues)
    assert copy.groups == GROUPS


def test_a_large_upload_is_written_once_and_half_a_line_does_no_harm():
    w = caw.explore(remember="work.json")
    upload(w, long_survey(15_000))
    finish_writing("work.json")
    first, inode = Path("work.json").read_bytes(), Path("work.json").stat().st_ino
    change(w, "role", "q0", role="unused")
    finish_writing("work.json")
    second = Path("work.json").read_bytes()
    assert (second[: len(first)], Path("work.json").stat().st_ino) == (first, inode)
    assert len(second) - len(first) < len(first) / 20
    Path("work.json").write_bytes(second + b'{"format":"ca-wid')
    assert roles(caw.load("work.json"))["q0"] == "unused"
    change(caw.explore(remember="work.json"), "role", "q1", role="unused")
    assert list(roles(caw.load("work.json")).values())[:3] == ["unused", "unused", "active"]


def test_large_data_of_the_call_stay_out_of_the_file_and_load_says_what_to_call():
    long_survey(10_000).to_csv("long.csv", index=False)
    change(caw.explore("long.csv", remember="work.json"), "role", "q0", role="unused")
    with pytest.raises(caw.InputError, match=r"explore\('long.csv', remember='work.json'\)"):
        caw.load("work.json")
    assert Path("work.json").stat().st_size < 10_000
    assert roles(caw.explore("long.csv", remember="work.json"))["q0"] == "unused"


def test_the_teaching_widgets_remember_their_settings():
    table = caw.datasets.smoking().iloc[:, :3]
    w = caw.steps(table, remember="work.json")
    post(w, {"kind": "set", "changes": {"step": 4, "precision": 5, "answers": ["Because."]}})
    again = caw.steps(table, precision=2, remember="work.json")
    assert (again.step, again.precision, again.answers) == (4, 2, ("Because.",))
    with pytest.raises(caw.InputError, match=r"steps\(table, remember='work.json'\)"):
        caw.load("work.json")
    caw.triangle(table, remember="turned.json").angle = 40
    assert caw.triangle(table, remember="turned.json").angle == 40


@pytest.mark.parametrize("remember", [True, ".", "table.csv"])
def test_remember_takes_a_file_of_its_own(remember):
    TABLE.to_csv("table.csv")
    with pytest.raises(caw.InputError, match="remember"):
        caw.explore("table.csv", remember=remember)


#: Forks a kernel for each line of input. It takes steps for ever, and prints the number of each.
_KERNELS = """
import os, sys, itertools, ca_widgets as caw
from tests.widgets.page import ask
caw.explore(caw.datasets.smoking())
for name in sys.stdin:
    if not os.fork():
        w = caw.explore(remember=name.strip())
        print(os.getpid(), flush=True)
        for step in itertools.count(1):
            ask(w, "set", changes={"label_offsets": {"columns": {"0": [step, 0]}}})
            print(step, flush=True)
    os.wait()
    print("killed", flush=True)
"""


@pytest.mark.skipif(sys.platform == "win32", reason="It forks.")
def test_a_kernel_that_is_killed_leaves_a_file_at_most_two_steps_behind():
    for name, frame in (("small.json", TEA), ("large.json", long_survey(15_000))):
        upload(caw.explore(remember=name), frame)
        finish_writing(name)
    chance, pipe = random.Random(0), subprocess.PIPE
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])}
    command = [sys.executable, "-c", _KERNELS]
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True, env=environment) as kernels:
        for name in ["small.json", "large.json"] * 5:
            print(name, file=kernels.stdin, flush=True)
            kernel = int(kernels.stdout.readline())
            steps = [kernels.stdout.readline() for _ in range(3)]
            time.sleep(chance.uniform(0, 0.05))
            os.kill(kernel, 9)
            steps += iter(kernels.stdout.readline, "killed\n")
            ((kept, _),) = caw.load(name).label_offsets["columns"].values()
            assert -1 <= int(steps[-1]) - kept <= 2
