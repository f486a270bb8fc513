"""The points of a chart: where they are, and which of them it has room to draw."""

from dataclasses import dataclass, replace

import numpy as np

from ca_widgets.analysis.core import Core, Side
from ca_widgets.analysis.internal import coordinates_of, core_of
from ca_widgets.analysis.revision import Revision, side_of
from ca_widgets.analysis.scalings import scaled
from ca_widgets.present.colouring import Colouring, LegendEntry, colouring_of, palette_of
from ca_widgets.present.drawing.frame import Frame
from ca_widgets.present.groups import groups_shown
from ca_widgets.present.map.description import RULES, MapSet, map_set
from ca_widgets.present.map.plane import basis_of
from ca_widgets.present.map.visibility import Mask, among, pinned_points, ranking_of
from ca_widgets.present.source import largest, weighted_averages
from ca_widgets.present.view import View
from ca_widgets.tables.table import Matrix, Positions, Vector

#: Of one set. A renderer slows down past this many.
MOST_POINTS = 20_000
#: The heights at which the two sets lie on a one-dimensional map.
LANES: dict[Side, float] = {"rows": 1.0, "columns": -1.0}


@dataclass(frozen=True, eq=False)
class PlottedSet:
    """One set in a view. Every array but `drawn` has a value for each of its points."""

    side: Side
    points: MapSet
    colouring: Colouring
    palette: list[str]
    priority: Vector
    passes: Mask
    #: How many would pass, but are in hidden groups.
    hidden: int
    pinned: Mask
    selected: Mask
    moved: Mask
    #: Places as drawn, after the moves and before them.
    at: Matrix
    start: Matrix
    drawn: Positions
    sampled: bool
    #: The entries of the colouring's legend that the map needs.
    listed: Positions
    #: If sites are drawn twice, their places as weighted averages.
    averages: Matrix | None

    @property
    def active(self) -> Positions:
        """Those of the drawn points that are active."""
        return self.drawn[self.drawn < self.points.active]

    def entry(self, point: int) -> LegendEntry:
        return self.colouring.legend[int(self.colouring.entries[point])]

    def colour(self, point: int) -> str:
        return self.palette[self.entry(point)["colour"]]


def plotted_set(
    revision: Revision, view: View, side: Side, most: int, zoomed: Frame | None
) -> PlottedSet:
    """A set thinned to `most` points; under a zoom, to those that it holds."""
    core = core_of(revision)
    points = map_set(core, side)
    at = _places(revision, view, side)
    moved = [move.label for move in revision.moves if side_of(move) == side]
    selected = among(points.labels, view.selection.get(side, []))
    priority, passes = ranking_of(points, view)
    groups = groups_shown(core, view.color_by, view.groups, view.hide_groups).get(side)
    passing = passes.sum()
    if groups is not None:
        shown = np.array([*(name not in view.hide_groups for name in groups.levels), True])
        passes &= shown[groups.codes]
    pinned = pinned_points(points, passes, view, moved, RULES)
    drawn = np.flatnonzero(passes | pinned)
    if len(drawn) > most and zoomed is not None:
        drawn = drawn[zoomed.holds(at[drawn])]
    if sampled := len(drawn) > most:
        # The user's own points, the chief few, and a seeded sample that keeps the set's shape.
        rank = np.random.default_rng(0).random(len(drawn)) + 2 * (pinned | selected)[drawn]
        active = np.sum(drawn < points.active)
        rank[largest(priority[drawn[:active]], most // 50)] += 1
        rank[active + largest(points.mass[drawn[active:]], most // 50)] += 1
        drawn = drawn[np.sort(largest(rank, most))]
    colouring = colouring_of(core, side, groups, view.palette == "grey" or side in view.colors)
    return PlottedSet(
        side=side,
        points=points,
        colouring=colouring,
        palette=palette_of(side, colouring, view.palette, view.colors),
        priority=priority,
        passes=passes,
        hidden=int(passing - passes.sum()),
        pinned=pinned,
        selected=selected,
        moved=among(points.labels, moved),
        at=at,
        start=_places(Revision(revision.analysis), view, side) if revision.moves else at,
        drawn=drawn,
        sampled=sampled,
        listed=_listed(colouring, drawn, view),
        averages=_places(revision, replace(view, sites="weighted_averages"), side)
        if side == "rows" and site_scores(core, view) == "both"
        else None,
    )


def site_scores(core: Core, view: View) -> str | None:
    """Which the map of a canonical analysis shows. Too many sites are not drawn twice."""
    if "weighted averages" not in core.sections or view.hide == "rows":
        return None
    too_many = len(core.point_set("rows").labels) > RULES["joined"]
    return "fitted" if view.sites == "both" and too_many else view.sites


def _listed(colouring: Colouring, drawn: Positions, view: View) -> Positions:
    """The entries of the drawn points, and of groups whose points all have others' colours."""
    listed = set(np.unique(colouring.entries[drawn]).tolist())
    if (groups := colouring.groups) and groups.members:
        for number, entry in enumerate(colouring.legend):
            is_group = entry["group"] >= 0 and not entry["hollow"]
            if is_group and groups.levels[entry["group"]] not in view.hide_groups:
                listed.add(number)
    return np.array(sorted(listed), dtype=np.intp)


def without_multitude(revision: Revision, view: View) -> View:
    """The view without individuals if they are too many, and none is coloured or selected."""
    core = core_of(revision)
    asked_for = "rows" in groups_shown(core, view.color_by, view.groups) or view.selection["rows"]
    leave_out = view.hide is None and not asked_for and too_many_individuals(core)
    return replace(view, hide="rows") if leave_out else view


def too_many_individuals(core: Core) -> bool:
    side = core.method.individuals
    if side is None or not core.point_sets[side].defined:
        return False
    return len(core.point_set(side).labels) > MOST_POINTS


def _places(revision: Revision, view: View, side: Side) -> Matrix:
    core = core_of(revision)
    roles = (True, False) if side in core.supplements else (True,)
    parts = [coordinates_of(revision, side, view.scaling, active).to_numpy() for active in roles]
    is_averaged = side == "rows" and view.sites == "weighted_averages"
    if is_averaged and (averages := weighted_averages(core)) is not None:
        sites = core.point_set(side)
        parts = [scaled(averages, side, view.scaling, sites, sites.weight)]
    to_map = basis_of(view, len(core.singular)) * view.magnify.get(side, 1.0)
    places: Matrix = np.vstack([part @ to_map for part in parts])
    if len(view.dims) == 1:
        lane = np.full(len(places), LANES[side])
        if len(places) > RULES["crowd"]:
            # A crowd is spread evenly over a band, so that its density shows.
            lane += np.arange(len(places)) * 0.618034 % 1 - 0.5
        return np.column_stack([places, lane])
    return places
