"""The chart's half of what js/test/state/visibility.test.ts holds the explorer to."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from ca_widgets.present.map.description import CAPTIONS, MapSet
from ca_widgets.present.map.visibility import Candidates, label_requests, pinned_points, ranking_of
from ca_widgets.present.view import View
from tests.oracle import reference

KNOWN = reference("visibility")


def points_of(side, case):
    given = {name: np.array(values) for name, values in KNOWN["sets"][side].items()}
    mass, standard = given["mass"], np.column_stack([given["x"], given["y"]])
    labels, active = pd.RangeIndex(len(mass)), int(given["active"])
    distance = given["squared_distance"]
    anonymous = side == "rows" and case.get("anonymous", False)
    passive = case.get("passive", 0) if side == "columns" else 0
    figures = mass, mass, standard, np.ones(2), distance, given["test_values"].T
    return MapSet(side, labels, active, anonymous, *figures, case.get("survey", False), passive)


@pytest.mark.parametrize("name", KNOWN["cases"])
def test_the_worked_case(name):
    case = KNOWN["cases"][name]
    rules = KNOWN["rules"] | case.get("rules", {})
    options = dict(case.get("view", {}))
    dragged = options.pop("label_offsets", {})
    offsets = {side: {int(at): by for at, by in own.items()} for side, own in dragged.items()}
    view = View(**options, label_offsets=offsets)
    left, right, bottom, top = case.get("frame", [-9, 9, -9, 9])
    drawn, candidates = {}, []
    for side in case["drawn"]:
        points = points_of(side, case)
        moved = case.get("moved", []) if side == "rows" else []
        priority, passes = ranking_of(points, view)
        pinned = pinned_points(points, passes, view, moved, rules)
        held = ((points.standard >= (left, bottom)) & (points.standard <= (right, top))).all(axis=1)
        drawn[side] = np.flatnonzero(passes | pinned).tolist()
        at = points.standard[:, np.array(view.dims) - 1]
        candidates.append(Candidates(points, priority, at, np.flatnonzero(passes & held), pinned))
    requests = label_requests(candidates, view.dims, rules)
    assert drawn == case["drawn"]
    assert [(f"{list(drawn)[n][0]}{point}", reach) for n, point, reach in requests] == [
        (name, rules[reach]) for reach, names in case["labelled"].items() for name in names.split()
    ]


def test_every_caption_is_said_by_the_chart_or_the_explorer_and_none_is_missing():
    root = Path(__file__).parents[2]
    files = [*root.glob("js/src/**/*.ts*"), *root.glob("ca_widgets/present/map/*.py")]
    texts = [file.read_text("utf-8") for file in files]
    # A few are named by the value of an option.
    by_value = {"cos2", "contribution", "weighted_averages", "fitted", "both"}
    calls = [
        c
        for text in texts
        for c in re.findall(r"\b(?:say\(|worded\([\w.]+, |CAPTIONS\[)((?:\(\)|[^,)\]])*)", text)
    ]
    said = {name for call in calls for name in re.findall(r'"(\w+)"', call)}
    assert said | by_value == set(CAPTIONS)
