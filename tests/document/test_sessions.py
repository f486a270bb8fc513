"""Random sessions of every kind of change, sent as the browser sends them."""

import random
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pytest

import ca_widgets as caw
from ca_widgets.document.options import ANNOTATIONS, OPTIONS
from ca_widgets.widgets.requests import _CHANGES
from tests.widgets.page import ask, reopened

STEPS = 30


def survey():
    """With repeated record labels, blanks, a number, and a column that can hold weights."""
    records = caw.datasets.tea()[["Tea", "How", "where", "sex", "age"]].iloc[:90].astype(object)
    records.iloc[::11, 1] = None
    records["age"] = records["age"].astype(int)
    records["w"] = np.arange(90) % 7 / 2
    records.index = [f"p{i // 2}" for i in range(90)]
    return caw.mca(records, supplementary=["sex", "age"], unused=["w"])


def waves():
    return {2023: caw.datasets.doctorates(), 2024: caw.datasets.doctorates()[1:] + 40}


STARTS = {"table": caw.datasets.doctorates, "survey": survey, "waves": waves}


class Session:
    """Each method gives a request for what is on show. Some are bound to be refused."""

    def __init__(self, start, seed):
        self.w, self.random = caw.explore(STARTS[start]()), random.Random(seed)

    def point(self):
        side = self.random.choice(["rows", "columns"])
        return side, self.random.randrange(len(self.w._explored.snapshot.shown.labels[side]))

    def place(self):
        return {"1": self.random.gauss(0, 0.1), "2": self.random.gauss(0, 0.1)}

    def variable(self):
        at = self.random.randrange(6)
        survey = self.w._scene["survey"]
        count = len(survey["variables"][at]["levels"]) if survey else 0
        return at, self.random.sample(range(count), min(count, self.random.choice([1, 2])))

    def view(self, name):
        return self.w._state["view"][name]

    def move(self):
        side, point = self.point()
        gestures = self.view("revision")["gestures"]
        gesture = {"side": side, "points": [point], "places": [self.place()]}
        plan = {"weighted": self.random.random() < 0.2, "gestures": [*gestures, gesture]}
        return "set", {"changes": {"revision": plan}}

    def label(self):
        side, point = self.point()
        offsets = self.view("label_offsets")
        placed = offsets.get(side, {}) | {str(point): [self.random.randrange(60), -12]}
        return "set", {"changes": {"label_offsets": offsets | {side: placed}}}

    def group(self):
        side, point = self.point()
        points = sorted({point, point // 2, 0})
        new = {"side": side, "name": f"G{self.random.randrange(1000)}", "points": points}
        return "set", {"changes": {"groups": [*self.view("groups")[-2:], new]}}

    def clusters(self):
        source = {"side": "rows", "count": self.random.choice([2, 3])}
        return "set", {"changes": {"color_by": self.random.choice([source, "sex", None])}}

    def look(self):
        side, point = self.point()
        choices = [
            {"flip": [self.random.choice([1, 2])]},
            {"dims": self.random.choice([[1], [2, 1], [1, 2, 3], [1, 99]])},
            {"scaling": self.random.choice(["row", "biplot", "none"])},
            {"selection": {side: [point]}},
            {"panes": ["list"]},
            {"zoom": [-1, 1, -1, 1]},
        ]
        return "set", {"changes": self.random.choice(choices)}

    def turn(self):
        side, point = self.point()
        label = self.w._explored.snapshot.shown.labels[side][point]
        how = self.random.choice([{"angle": 25}, {"toward": {side: label}}])
        has_plane = len(self.w.analysis.eigenvalues) > 1
        plane = self.w.analysis.plane(**how).to_numpy().tolist() if has_plane else None
        return "set", {"changes": {"plane": plane}}

    def edit(self):
        count = self.random.choice([0, 5, 40, 300, -1])
        return "edit", {"cells": [[self.random.randrange(3), self.random.randrange(2), count]]}

    def supplement(self):
        side, point = self.point()
        return "supplement", {"side": side, "point": point, "passive": self.random.random() < 0.3}

    def suppose(self):
        side, point = self.point()
        points = self.view("supposed")["points"]
        others = [each for each in points if (each["side"], each["point"]) != (side, point)]
        new = {"side": side, "point": point, "to": self.place(), "locked": []}
        new["weight"] = self.random.choice([0, 1, 1, 1.5])
        axes = self.random.choice([[], [2, -1]])
        return "set", {"changes": {"supposed": {"points": [*others, new], "axes": axes}}}

    def accept(self):
        return "accept", {}

    def role(self):
        role = self.random.choice(["active", "supplementary", "unused"])
        return "role", {"variable": self.variable()[0], "role": role}

    def passive(self):
        at, levels = self.variable()
        passive = self.random.random() < 0.7
        return "passive", {"variable": at, "levels": levels[:1], "passive": passive}

    def merge(self):
        at, levels = self.variable()
        return "merge", {"variable": at, "levels": levels, "name": self.random.choice(["M", ""])}

    def cut(self):
        return "cut", {"variable": 4, "classes": self.random.choice([3, [25, 40], "number"])}

    def rename(self):
        name = self.random.choice(["A", "B", ""])
        return "rename", {"variable": self.variable()[0], "name": name}

    def weights(self):
        kind = self.random.choice(["sampling", "counts"])
        return "weights", {"variable": self.random.choice([5, None]), "weight_kind": kind}

    def method(self):
        return "method", {"method": self.random.choice(["indicator", "burt", "adjusted"])}

    def pair(self):
        by = self.random.choice([None, None, 2, 3])
        return "pair", {"pair": self.random.sample(range(4), 2), "by": by}

    def grid(self):
        return "grid", {"position": 0, "swapped": False, "by": None}

    def cross(self):
        return "cross", {"variable": 2, "other": self.random.choice([3, 3, None])}


OF_TABLES = [
    "move",
    "label",
    "group",
    "clusters",
    "look",
    "edit",
    "supplement",
    "suppose",
    "accept",
]
OF_TABLES += ["turn"]
OF_SURVEYS = [
    "role",
    "passive",
    "merge",
    "cut",
    "rename",
    "weights",
    "method",
    "pair",
    "cross",
    "grid",
]


@dataclass
class Seen:
    """What a user can see of an explorer through its public traits."""

    coordinates: list[pd.DataFrame]
    options: dict

    @classmethod
    def of(cls, w, names=OPTIONS):
        frames = [*w.revision.coordinates(), *w.revision.supplementary_coordinates()]
        options = {name: getattr(w, name) for name in names}
        colors = options.pop("color_by")
        options["colors"] = colors.labels.tolist() if hasattr(colors, "labels") else colors
        return cls(frames, options)

    def assert_same(self, other):
        for ours, theirs in zip(self.coordinates, other.coordinates, strict=True):
            assert ours.index.tolist() == theirs.index.tolist()
            np.testing.assert_allclose(theirs, ours, atol=1e-8)
        assert self.options == other.options


def work(w):
    seen = Seen.of(w, ANNOTATIONS)
    if seen.options["plane"]:
        # A reversed dimension is flipped, and which axis a flip mirrors goes by `dims`, which is no
        # part of the work.
        plane = np.array(seen.options["plane"])
        seen.options["plane"] = (
            plane * np.sign(plane[np.abs(plane).argmax(axis=0), [0, 1]])
        ).tolist()
    return seen


def scripted(w):
    exec(w.code(), names := {})
    return names["w"]


@pytest.mark.filterwarnings("ignore::ca_widgets.InputWarning")
@pytest.mark.parametrize(
    ("start", "seed"),
    [(start, seed) for start in STARTS for seed in range(1 if start == "waves" else 6)],
)
def test_a_random_session(start, seed):
    session = Session(start, seed)
    w = session.w
    kinds = OF_TABLES + (OF_SURVEYS if start == "survey" else ["role"])
    kinds += (
        ["move", "label", "group"] if start == "waves" else []
    )  # It refuses many of the others.
    # The test's own history: the work after each step, and the position of the present one.
    steps, at = [work(w)], 0
    for turn in range(STEPS):
        kind = session.random.choice([*kinds, "undo", "undo", "redo"])
        if kind in ("undo", "redo"):
            assert ask(w, kind) is None
            at = max(0, at - 1) if kind == "undo" else min(len(steps) - 1, at + 1)
            work(w).assert_same(steps[at])
            continue
        before, history = Seen.of(w), w._state["history"]
        request, fields = getattr(session, kind)()
        if error := ask(w, request, **fields):
            assert not error.startswith("Python raised"), error
            Seen.of(w).assert_same(before)
            assert w._state["history"] == history
        elif w._state["history"] == history:
            work(w).assert_same(steps[at])
        else:
            assert kind != "look" or before.options["plane"], "Only setting back is a step."
            steps, at = [*steps[: at + 1], work(w)], at + 1
        if turn % 10 == 9:
            Seen.of(reopened(w)).assert_same(Seen.of(w))
            Seen.of(scripted(w)).assert_same(Seen.of(w))

    assert len(steps) > 3
    for _ in range(STEPS):
        ask(w, "undo")
    work(w).assert_same(steps[0])
    for _ in range(STEPS):
        ask(w, "redo")
    work(w).assert_same(steps[-1])


def test_the_sessions_have_every_kind_of_change():
    assert set(_CHANGES) - {"set"} <= {*OF_TABLES, *OF_SURVEYS}
