"""The map of the rows and the columns."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeAlias, TypeVar

import altair as alt
import numpy as np

from ca_widgets.analysis.dimensions import Dims
from ca_widgets.analysis.internal import core_of
from ca_widgets.analysis.result import Analysis
from ca_widgets.analysis.revision import Revision
from ca_widgets.present.charts import overlays
from ca_widgets.present.charts.caption import cost_note, view_notes
from ca_widgets.present.charts.frame import FAINT, Frame, padded, pixels
from ca_widgets.present.charts.key import Key
from ca_widgets.present.charts.labels import Label, label_layers
from ca_widgets.present.charts.layers import Path, lines, stacked, zero_lines
from ca_widgets.present.charts.points import (
    LONGEST_LABEL,
    Dots,
    dots_of,
    outlines,
    point_layer,
    wanted_labels,
)
from ca_widgets.present.charts.scene import LANES, MOST_POINTS, swarms_of, too_many_individuals
from ca_widgets.present.source import revision_of
from ca_widgets.present.view import View, view_of
from ca_widgets.present.words import dimension_title, printable
from ca_widgets.tables.table import Matrix

T = TypeVar("T")
BySet: TypeAlias = T | Mapping[str, T] | None

_WIDTH = 640
_ARROW = "#3c3c3c"


def map(
    result: Analysis | Revision,
    scaling: str = "symmetric",
    dims: Dims = None,
    *,
    flip: Dims = None,
    size_by_mass: bool = False,
    fade: BySet[str] = None,
    min_cos2: BySet[float] = None,
    min_contribution: BySet[float] = None,
    join: bool | str | Iterable[str] | None = None,
    ellipses: bool | str | Iterable[str] | None = None,
    hide: str | None = None,
    magnify: BySet[float] = None,
    zoom: Sequence[float] | None = None,
    label_offsets: Mapping[str, Mapping[Any, tuple[float, float]]] | None = None,
    color_by: str | None = None,
    selection: Mapping[str, Iterable[Hashable]] | None = None,
    width: int = _WIDTH,
    height: int | None = None,
    title: str | None = None,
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
    view = view_of(
        core_of(revision),
        dims=dims,
        scaling=scaling,
        flip=flip,
        size_by_mass=size_by_mass,
        fade=fade,
        min_cos2=min_cos2,
        min_contribution=min_contribution,
        join=join,
        ellipses=ellipses,
        hide=hide,
        magnify=magnify,
        zoom=zoom,
        label_offsets=label_offsets,
        color_by=color_by,
        selection=selection,
    )
    asked_for = view.color_by or view.selection["rows"]
    if hide is None and not asked_for and too_many_individuals(core_of(revision)):
        view = replace(view, hide="rows")
    height = None if height is None else pixels("height", height)
    return draw_map(revision, view, MOST_POINTS, pixels("width", width), height, title)


def draw_map(
    revision: Revision,
    view: View,
    most: int,
    width: int = _WIDTH,
    height: int | None = None,
    title: str | None = None,
) -> alt.LayerChart:
    """The map, with at most `most` points of each set."""
    analysis, core = revision.analysis, core_of(revision)
    zoomed = (
        _frame(analysis, view, np.array([[0.0, -1], [0, 1]]), width, height) if view.zoom else None
    )
    swarms = swarms_of(revision, view, most, zoomed)
    key = Key(core, view, swarms)
    regions = [
        path
        for swarm in swarms
        if swarm.side in view.ellipses
        for path in overlays.ellipses(swarm, view, key)
    ]
    places = np.vstack([np.zeros((1, 2)), *(swarm.start for swarm in swarms)])
    names, tips, factor = overlays.arrow_tips(core, view, places)
    everything = [places, tips, *(swarm.at for swarm in swarms), *(r.points for r in regions)]
    frame = _frame(analysis, view, np.vstack(everything), width, height)

    all_dots = [dots_of(swarm, view, frame, key) for swarm in swarms]
    gone = [(dots, overlays.travellers(frame, dots.swarm)) for dots in all_dots]
    followed = [(dots, some[: overlays.MOST_PATHS]) for dots, some in gone]
    trails = [
        Path(np.array([dots.swarm.start[i], dots.swarm.at[i]]), dots.colours[i])
        for dots, some in followed
        for i in some
    ]
    joined = [swarm for swarm in swarms if swarm.active and swarm.side in view.join]
    joins = [path for swarm in joined for path in overlays.joins(swarm, key)]
    arrows = [overlays.arrow(frame, tip, _ARROW) for tip in tips]
    arrow_labels = [
        Label(printable(name, LONGEST_LABEL), tip, 1.5, _ARROW)
        for name, tip, seen in zip(names, tips, frame.holds(tips), strict=True)
        if seen
    ]
    lanes = [LANES[swarm.side] for swarm in swarms if swarm.active and frame.y_title is None]
    rails = [Path(np.array([[x, lane] for x in frame.x]), FAINT) for lane in lanes]
    paths = [*trails, *joins, *arrows, *regions[:20], *rails]
    label_marks, labelled = _labels(frame, view, all_dots, arrow_labels, paths)

    notes = [*cost_note(revision, view.dims[:2]), *view_notes(core, view, all_dots)]
    notes += core.findings
    if arrows:
        unmoved = "unmoved " if revision.moves else ""
        notes.append(f"Arrows are correlations with the {unmoved}axes, × {factor:g}.")
    if any(len(some) > overlays.MOST_PATHS for _, some in gone):
        notes.append(f"Only the {overlays.MOST_PATHS} longest trails of a set are drawn.")
    seen = sum(len(dots.seen) for dots in all_dots if not dots.swarm.anonymous)
    counted = core.names["columns"] if any(swarm.anonymous for swarm in swarms) else "points"
    if labelled < seen:
        notes.append(f"Labelled: {labelled:,} of {seen:,} {counted}.")

    selected = [(dots, dots.seen[dots.swarm.selected[dots.seen]]) for dots in all_dots]
    layers = [
        *zero_lines(frame),
        *lines(frame, rails, strokeWidth=1, description="Axis"),
        *lines(frame, regions, strokeWidth=1, opacity=0.55, description="Sampling region"),
        *lines(frame, joins, strokeWidth=1.2, opacity=0.55, description="Joined points"),
        *lines(frame, trails, strokeWidth=1, opacity=0.6, strokeDash=[3, 3], description="Trail"),
        *outlines(frame, followed, ghosts=True),
        *lines(frame, arrows, strokeWidth=1.2, opacity=0.85, description="Arrow"),
        point_layer(frame, all_dots, key),
        *outlines(frame, selected, ghosts=False),
        *label_marks,
    ]
    return stacked(layers, frame.width, frame.height, core.title if title is None else title, notes)


def _labels(
    frame: Frame, view: View, all_dots: list[Dots], others: list[Label], paths: list[Path]
) -> tuple[list[alt.Chart], int]:
    """The layers of labels, and how many points have one, besides anonymous individuals."""
    # Beside a set that can be labelled in full, a crowd is only its backdrop.
    few = 25 if all(dots.crowded for dots in all_dots if dots.swarm.active) else 5
    wanted = [(*each, dots) for dots in all_dots for each in wanted_labels(dots, view, few)]
    wanted.sort(key=lambda each: -each[0])
    labels = [label for _, label, _ in wanted]
    named = [not dots.swarm.anonymous for _, _, dots in wanted]
    crowd = np.vstack([np.empty((0, 2)), *(dots.swarm.at for dots in all_dots if dots.crowded)])
    layers, placed = label_layers(frame, [*others, *labels], crowd, paths)
    return layers, int(placed[len(others) :][named].sum())


def _frame(analysis: Analysis, view: View, points: Matrix, width: int, height: int | None) -> Frame:
    """A frame that holds these points, or else the zoom, with equal units on both axes."""
    titles = [dimension_title(core_of(analysis), dim) for dim in view.dims[:2]]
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
