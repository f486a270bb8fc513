"""The labels of a map's points: what they say, and which find room."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ca_widgets.analysis.core import Core
from ca_widgets.present.drawing.frame import Frame, Path
from ca_widgets.present.drawing.labels import Label, PlacedLabel, place_labels
from ca_widgets.present.map.description import RULES
from ca_widgets.present.map.marks import Marks, is_cramped, label_of
from ca_widgets.present.map.plotted import MOST_POINTS
from ca_widgets.present.map.visibility import Candidates, among, label_requests
from ca_widgets.present.naming import cut_labels, map_labels
from ca_widgets.present.view import View
from ca_widgets.present.words import texts
from ca_widgets.tables.table import Matrix


class Labelling(NamedTuple):
    #: Those of the points, in the table's order, and then the others.
    labels: list[PlacedLabel]
    #: By set, the points that have one.
    named: list[list[int]]
    #: The whole of each label that is cut short.
    cut: list[str]


class _Wording(NamedTuple):
    whole: str
    written: str
    cut: str | None


def labelling_of(
    core: Core, frame: Frame, view: View, marks: list[Marks], others: list[Label], paths: list[Path]
) -> Labelling:
    """The `others`, which name arrows and mean points, choose first. All keep off the `paths`."""
    candidates = [
        Candidates(p.points, p.priority, each.at, each.seen[p.passes[each.seen]], p.pinned)
        for each, p in ((each, each.plotted) for each in marks)
    ]
    requests = [
        request
        for request in label_requests(candidates, view.dims[:2], RULES)
        if frame.holds(marks[request.set].at[[request.point]])[0]
    ]
    wordings = _wordings(core, view, marks)
    wanted = [
        label_of(marks[n], i, wordings[n][i].written, wordings[n][i].cut, reach, view)
        for n, i, reach in requests
    ]
    if is_cramped(frame, sum(each.reach == RULES["far"] for each in wanted)):
        # Long leaders would make a tangle, so only those that find no place nearby get one.
        wanted = [
            replace(each, reach=RULES["near"], pinned=True) if each.reach == RULES["far"] else each
            for each in wanted
        ]
    clutter, solid, dots = _obstacles(marks)
    placed = place_labels(frame, [*others, *wanted], clutter, paths, solid, dots)

    result = Labelling([], [[] for _ in marks], [])
    by_point = dict(zip(requests, placed[len(others) :], strict=True))
    for request in sorted(requests):
        if label := by_point[request]:
            whole = wordings[request.set][request.point].whole
            result.labels.append(label)
            result.named[request.set].append(request.point)
            if "…" in label.text and "…" not in whole:
                result.cut.append(whole)
    result.labels.extend(filter(None, placed[: len(others)]))
    return result


def _obstacles(marks: list[Marks]) -> tuple[Matrix, Matrix, Matrix]:
    """The clutter, the solid marks and the dots of `place_labels`. Individuals are none."""
    solid, dots, clutter = [np.empty((0, 3))], [np.empty((0, 2))], [np.empty((0, 2))]
    for each in marks:
        front = each.in_front()
        at, peers = each.at[front], each.peers[front]
        solid.append(np.column_stack([at, each.radius[front]])[peers <= RULES["crowd"]])
        dots.append(at[(peers > RULES["crowd"]) & (peers <= RULES["dense"])])
        clutter.append(at[peers > RULES["crowd"]])
    return np.vstack(clutter), np.vstack(solid), np.vstack(dots)


def _wordings(core: Core, view: View, marks: list[Marks]) -> list[dict[int, _Wording]]:
    """By set and point. Of a huge set, only the points in view have one."""
    chosen, whole = {}, {}
    for each in marks:
        side, labels = each.plotted.side, each.plotted.points.labels
        chosen[side] = each.seen if len(labels) > MOST_POINTS else np.arange(len(labels))
        whole[side] = texts(labels[chosen[side]])
    written = map_labels(core, whole)
    cut = {side: cut_labels(own) for side, own in written.items()}
    wordings = [
        {
            point: _Wording(whole[side][k], written[side][k], cut[side].get(k))
            for k, point in enumerate(points.tolist())
        }
        for side, points in chosen.items()
    ]
    for each, own in zip(marks, wordings, strict=True):
        given, labels = view.labels.get(each.plotted.side, {}), each.plotted.points.labels
        for point in np.flatnonzero(among(labels, given)).tolist():
            text = given[labels[[point]].tolist()[0]]
            own[point] = _Wording(text, text, None)
    return wordings
