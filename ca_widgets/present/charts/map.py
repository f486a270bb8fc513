"""The map of the rows and the columns."""

import inspect
from dataclasses import replace
from typing import Any

import altair as alt
import numpy as np

from ca_widgets.analysis.core import Core
from ca_widgets.analysis.dimensions import Dims
from ca_widgets.analysis.internal import core_of
from ca_widgets.analysis.result import Analysis
from ca_widgets.analysis.revision import Revision
from ca_widgets.present.charts import overlays
from ca_widgets.present.charts.caption import cost_note, say, view_notes
from ca_widgets.present.charts.frame import FAINT, Frame, padded, pixels
from ca_widgets.present.charts.labels import Label, label_layers
from ca_widgets.present.charts.layers import Path, lines, stacked, zero_lines
from ca_widgets.present.charts.marks import Marks, marks_of, outlines, point_layer, wanted_labels
from ca_widgets.present.charts.plotted import LANES, MOST_POINTS, plotted_set, too_many_individuals
from ca_widgets.present.description import RULES
from ca_widgets.present.source import revision_of, sides_of
from ca_widgets.present.view import MAP_OPTIONS, View, view_of
from ca_widgets.present.visibility import Candidates, labelled_points
from ca_widgets.present.words import dimension_title
from ca_widgets.tables.table import Matrix

_WIDTH = 640
_ARROW = "#3c3c3c"


def map(
    result: Analysis | Revision,
    scaling: str = "symmetric",
    dims: Dims = None,
    *,
    width: int = _WIDTH,
    height: int | None = None,
    title: str | None = None,
    **options: Any,
) -> alt.LayerChart:
    """The map of an analysis, or of a revision with the trails of its points.

    One unit has the same length on both axes. The first two of `dims` make the map; a single one
    makes a one-dimensional map. The sets are called "rows" and "columns": `join`, `ellipses` and
    `hide` name them, and `fade` ("cos2" or "contribution"), `min_cos2`, `min_contribution` and
    `magnify` take one value for both or a mapping by set. `ellipses=True` chooses the sets that
    have them. `zoom` is (left, right, bottom, top).
    `label_offsets` gives, by set and label, pixels right and down from the point. `height` suits
    the points unless it is given, and `title=""` removes the analysis's title.

    A set of more than 20,000 points is thinned, and a note under the map says so. That many
    individuals are left out instead, unless they are coloured or selected.

    >>> import ca_widgets as caw
    >>> chart = caw.plot.map(caw.ca(caw.datasets.doctorates()), join="columns", flip=1)
    >>> chart.width
    640
    """
    revision = revision_of(result, "plot.map")
    core = core_of(revision)
    view = view_of(core, dims=dims, scaling=scaling, **options)
    asked_for = view.color_by or view.selection["rows"]
    if view.hide is None and not asked_for and too_many_individuals(core):
        view = replace(view, hide="rows")
    height = None if height is None else pixels("height", height)
    return draw_map(revision, view, MOST_POINTS, pixels("width", width), height, title)


def _with_options(signature: inspect.Signature) -> inspect.Signature:
    """A keyword for each option of a view, so that help and completion list them."""
    *named, rest = signature.parameters.values()
    options = [
        inspect.Parameter(name, rest.KEYWORD_ONLY, default=False if each.default is False else None)
        for name, each in MAP_OPTIONS.items()
        if name not in signature.parameters
    ]
    return signature.replace(parameters=[*named, *options])


map.__signature__ = _with_options(inspect.signature(map))  # type: ignore[attr-defined]


def draw_map(
    revision: Revision,
    view: View,
    most: int,
    width: int = _WIDTH,
    height: int | None = None,
    title: str | None = None,
) -> alt.LayerChart:
    """The map, with at most `most` points of each set."""
    core = core_of(revision)
    zoomed = _frame(core, view, np.array([[0.0, -1], [0, 1]]), width, height) if view.zoom else None
    sides = [side for side in sides_of(core) if side != view.hide]
    sets = [plotted_set(revision, view, side, most, zoomed) for side in sides]
    regions = [path for each in sets for path in overlays.ellipses(core, each, view)]
    names, tips, factor = overlays.arrow_tips(core, view, sets)
    places = [at[each.drawn] for each in sets for at in (each.start, each.at)]
    everything = [np.zeros((1, 2)), *places, tips, *(path.points for path in regions)]
    frame = _frame(core, view, np.vstack(everything), width, height)

    marks = [marks_of(each, view, frame) for each in sets]
    gone = [(each, overlays.displaced(frame, each.plotted)) for each in marks]
    followed = [(each, some[: RULES["paths"]]) for each, some in gone]
    trails = [
        Path(np.array([each.plotted.start[i], each.plotted.at[i]]), each.plotted.colour(i))
        for each, some in followed
        for i in some
    ]
    joins = [path for each in sets for path in overlays.joins(each, view)]
    arrows = [overlays.arrow(frame, tip, _ARROW) for tip in tips]
    arrow_labels = [
        Label(name, tip, 1.5, _ARROW)
        for name, tip, seen in zip(names, tips, frame.holds(tips), strict=True)
        if seen
    ]
    lanes = [LANES[side] for side in sides if frame.y_title is None]
    rails = [Path(np.array([[x, lane] for x in frame.x]), FAINT) for lane in lanes]
    paths = [*trails, *joins, *arrows, *regions[:20], *rails]
    label_marks, labelled = _labels(frame, view, marks, arrow_labels, paths)

    notes = [*cost_note(revision, view.dims[:2]), *view_notes(core, view, marks), *core.findings]
    if arrows:
        notes.append(say("arrows_unmoved" if revision.moves else "arrows", factor=f"{factor:g}"))
    if any(len(some) > RULES["paths"] for _, some in gone):
        notes.append(say("few_trails", count=RULES["paths"]))
    seen = sum(len(each.seen) for each in marks if not each.plotted.points.anonymous)
    counted = core.names["columns"] if any(each.points.anonymous for each in sets) else "points"
    if labelled < seen:
        notes.append(say("labelled", count=labelled, total=seen, name=counted))

    selected = [(each, each.seen[each.plotted.selected[each.seen]]) for each in marks]
    layers = [
        *zero_lines(frame),
        *lines(frame, rails, strokeWidth=1, description="Axis"),
        *lines(frame, regions, strokeWidth=1, opacity=0.55, description="Sampling region"),
        *lines(frame, joins, strokeWidth=1.2, opacity=0.55, description="Joined points"),
        *lines(frame, trails, strokeWidth=1, opacity=0.6, strokeDash=[3, 3], description="Trail"),
        *outlines(frame, followed, ghosts=True),
        *lines(frame, arrows, strokeWidth=1.2, opacity=0.85, description="Arrow"),
        point_layer(frame, view, marks),
        *outlines(frame, selected, ghosts=False),
        *label_marks,
    ]
    return stacked(layers, frame.width, frame.height, core.title if title is None else title, notes)


def _labels(
    frame: Frame, view: View, marks: list[Marks], others: list[Label], paths: list[Path]
) -> tuple[list[alt.Chart], int]:
    """The layers of labels, and how many points have one, besides anonymous individuals."""
    candidates = [
        Candidates(m.plotted.points, m.plotted.priority, m.seen, m.plotted.pinned) for m in marks
    ]
    wanted = [
        (priority, label, not each.plotted.points.anonymous)
        for each, some in zip(marks, labelled_points(candidates, view.dims[:2], RULES), strict=True)
        for priority, label in wanted_labels(each, view, np.intersect1d(some, each.seen))
    ]
    wanted.sort(key=lambda each: -each[0])
    labels = [label for _, label, _ in wanted]
    named = [counts for _, _, counts in wanted]
    crowds = (each.plotted.at[each.seen[each.density[each.seen] < 1]] for each in marks)
    crowd = np.vstack([np.empty((0, 2)), *crowds])
    layers, placed = label_layers(frame, [*others, *labels], crowd, paths)
    return layers, int(placed[len(others) :][named].sum())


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
