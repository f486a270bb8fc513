"""Where everything on a map goes. Nothing here needs Altair."""

from dataclasses import dataclass

import numpy as np

from ca_widgets.analysis.core import Core
from ca_widgets.analysis.internal import core_of
from ca_widgets.analysis.revision import Revision
from ca_widgets.present.drawing.frame import FAINT, INK, Frame, Path, padded
from ca_widgets.present.drawing.labels import Label, PlacedLabel, place_labels
from ca_widgets.present.map import overlays
from ca_widgets.present.map.caption import cost_note, say, view_notes
from ca_widgets.present.map.description import RULES
from ca_widgets.present.map.marks import Marks, label_of, marks_of
from ca_widgets.present.map.means import MEAN_RADIUS, MeanPoint, mean_points_of
from ca_widgets.present.map.plotted import LANES, MOST_POINTS, plotted_set
from ca_widgets.present.map.visibility import Candidates, label_requests
from ca_widgets.present.naming import arrow_labels, map_labels
from ca_widgets.present.source import sides_of
from ca_widgets.present.view import View
from ca_widgets.present.words import dimension_title, texts
from ca_widgets.tables.table import Matrix, Positions

WIDTH = 640


@dataclass(frozen=True, eq=False)
class MapLayout:
    frame: Frame
    #: Back to front.
    marks: list[Marks]
    #: By kind, back to front.
    lines: dict[str, list[Path]]
    #: The points that have trails, and ghosts where they started.
    followed: list[tuple[Marks, Positions]]
    labels: list[PlacedLabel]
    notes: list[str]
    means: list[MeanPoint]

    @property
    def crowded(self) -> bool:
        """Whether labels may lie on points or arrows, and so need a halo."""
        dense = any((each.density[each.seen] < 1).any() for each in self.marks)
        return dense or bool(self.lines["Arrow"])


def lay_out(
    revision: Revision, view: View, most: int, width: int = WIDTH, height: int | None = None
) -> MapLayout:
    """The map, with at most `most` points of each set."""
    core = core_of(revision)
    zoomed = _frame(core, view, np.array([[0.0, -1], [0, 1]]), width, height) if view.zoom else None
    sides = [side for side in sides_of(core) if side != view.hide]
    sets = [plotted_set(revision, view, side, most, zoomed) for side in sides]
    regions = [path for each in sets for path in overlays.ellipses(core, each, view)]
    means = [mean for each in sets for mean in mean_points_of(each, view)]
    edges = [mean.outline for mean in means if mean.outline]
    tips, bounds = overlays.arrow_tips(core, view)
    places = [at[each.drawn] for each in sets for at in (each.start, each.at)]
    everything = [np.zeros((1, 2)), *places, tips, *bounds, *(p.points for p in regions + edges)]
    frame = _frame(core, view, np.vstack(everything), width, height)

    marks = [marks_of(each, view, frame) for each in sets]
    gone = [(each, overlays.displaced(frame, each.plotted)) for each in marks]
    followed = [(each, some[: RULES["paths"]]) for each, some in gone]
    lanes = [LANES[side] for side in sides if frame.y_title is None]
    lines = {
        "Axis": [Path(np.array([[x, lane] for x in frame.x]), FAINT) for lane in lanes],
        "Correlation of 1": [Path(points, FAINT) for points in bounds],
        "Sampling region": regions,
        "Outline of a group": edges,
        "Joined points": [path for each in sets for path in overlays.joins(core, each, view)],
        "Trail": [
            Path(np.array([each.plotted.start[i], each.plotted.at[i]]), each.plotted.colour(i))
            for each, some in followed
            for i in some
        ],
        "Arrow": [overlays.arrow(frame, tip) for tip in tips],
    }
    of_arrows = [
        Label(name, tip, 1.5, INK)
        for name, tip, seen in zip(arrow_labels(core), tips, frame.holds(tips), strict=True)
        if seen
    ]
    of_means = [Label(m.name, m.at, MEAN_RADIUS, m.colour, bold=True) for m in means]
    avoided = [p for kind in ("Axis", "Joined points", "Trail", "Arrow") for p in lines[kind]]
    labels, labelled = _labels(
        core, frame, view, marks, of_means + of_arrows, avoided + regions[:20]
    )

    notes = [*cost_note(revision, view.dims[:2]), *view_notes(core, view, marks), *core.findings]
    if means:
        notes.append(say("spread" if edges and view.outlines == "ellipses" else "means"))
    if bounds:
        notes.append(say("arrows_unmoved" if revision.moves else "arrows"))
        notes.append(say("circle" if frame.y_title else "strokes"))
    if any(len(some) > RULES["paths"] for _, some in gone):
        notes.append(say("few_trails", count=RULES["paths"]))
    counted = [n for n, each in enumerate(sets) if not each.points.individuals]
    named, seen = sum(len(labelled[n]) for n in counted), sum(len(marks[n].seen) for n in counted)
    if named < seen:
        name = core.names["columns"] if core.method.of_records else "points"
        notes.append(say("labelled", count=named, total=seen, name=name))
    marks = [each.labelled(some, view) for each, some in zip(marks, labelled, strict=True)]
    return MapLayout(frame, marks, lines, followed, labels, notes, means)


def _labels(
    core: Core, frame: Frame, view: View, marks: list[Marks], others: list[Label], paths: list[Path]
) -> tuple[list[PlacedLabel], list[list[int]]]:
    """The labels that found room, and by set the points that they name."""
    candidates = [
        Candidates(p.points, p.priority, p.at, seen[p.passes[seen]], p.pinned)
        for p, seen in ((each.plotted, each.seen) for each in marks)
    ]
    requests = [
        request
        for request in label_requests(candidates, view.dims[:2], RULES)
        if frame.holds(marks[request.set].plotted.at[[request.point]])[0]
    ]
    texts = _texts(core, marks)
    wanted = [label_of(marks[n], i, texts[n][i], reach, view) for n, i, reach in requests]

    solid, dots, clutter = [np.empty((0, 3))], [np.empty((0, 2))], [np.empty((0, 2))]
    for each in marks:
        front = each.in_front()
        at, peers = each.plotted.at[front], each.peers[front]
        solid.append(np.column_stack([at, each.radius[front]])[peers <= RULES["crowd"]])
        dots.append(at[(peers > RULES["crowd"]) & (peers <= RULES["dense"])])
        clutter.append(at[peers > RULES["crowd"]])
    placed = place_labels(
        frame, [*others, *wanted], np.vstack(clutter), paths, np.vstack(solid), np.vstack(dots)
    )
    labelled: list[list[int]] = [[] for _ in marks]
    for request, label in zip(requests, placed[len(others) :], strict=True):
        if label:
            labelled[request.set].append(request.point)
    return [label for label in placed if label], labelled


def _texts(core: Core, marks: list[Marks]) -> list[dict[int, str]]:
    """By set and point, the labels as written. Of a huge set, only those of the points in view."""
    chosen, whole = {}, {}
    for each in marks:
        side, labels = each.plotted.side, each.plotted.points.labels
        chosen[side] = each.seen if len(labels) > MOST_POINTS else np.arange(len(labels))
        whole[side] = texts(labels[chosen[side]])
    written = map_labels(core, whole)
    return [dict(zip(chosen[side].tolist(), written[side], strict=True)) for side in chosen]


def _frame(core: Core, view: View, points: Matrix, width: int, height: int | None) -> Frame:
    """A frame that holds these points, or else the zoom, with equal units on both axes."""
    titles = [dimension_title(core, dim) for dim in view.dims[:2]]
    low, high = points.min(axis=0), points.max(axis=0)
    if len(titles) == 1:
        x = view.zoom[:2] if view.zoom else padded(low[0], high[0], width, 44)
        y = (float(low[1] - 1.5), float(high[1] + 1.5))
        return Frame(width, height or int(min(52 * (y[1] - y[0]), 900)), x, y, titles[0], None)

    # The more points there are, the farther out their labels are pushed.
    margins = np.minimum(
        [52, 26 if len(points) <= 40 else 48], np.array([width, height or width]) / 8
    )
    if view.zoom:
        low, high, margins = np.array(view.zoom[::2]), np.array(view.zoom[1::2]), np.zeros(2)
    spans = high - low if (high > low).any() else np.ones(2)
    if height is None:
        natural = (width - 2 * margins[0]) * spans[1] / (spans[0] or spans[1]) + 2 * margins[1]
        height = int(np.clip(natural, 0.5 * width, 0.9 * width))
    size = np.array([width, height])
    half = size / 2 * np.max(spans / (size - 2 * margins))
    (left, bottom), (right, top) = ((low + high) / 2 + side * half for side in (-1, 1))
    x, y = (float(left), float(right)), (float(bottom), float(top))
    return Frame(width, height, x, y, titles[0], titles[1])
