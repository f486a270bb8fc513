"""Which points a view shows, and where."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.analysis.core import Core, PointSet, Side, SupplementarySet
from ca_widgets.analysis.internal import coordinates_of, core_of, side_of
from ca_widgets.analysis.revision import Revision
from ca_widgets.present.charts.frame import Frame
from ca_widgets.present.source import anonymous, contribution_to, largest, quality_on, sides_of
from ca_widgets.present.view import View
from ca_widgets.tables.table import Matrix, Positions, Vector

#: Of one set. A renderer slows down past this many.
MOST_POINTS = 20_000
#: The heights at which the two sets lie on a one-dimensional map.
LANES: dict[Side, float] = {"rows": 1.0, "columns": -1.0}


@dataclass(frozen=True, eq=False)
class Swarm:
    """The drawn points of one set, either active or supplementary."""

    side: Side
    source: PointSet | SupplementarySet
    #: How many points pass the view's filters, and the positions of those that are drawn.
    passed: int
    drawn: Positions
    sampled: bool
    anonymous: bool
    #: Places as drawn, after the moves and before them.
    at: Matrix
    start: Matrix
    #: To the map's plane; `None` where it is not defined.
    contribution: Vector | None
    cos2: Vector | None
    selected: Any
    moved: Any

    @property
    def active(self) -> bool:
        return isinstance(self.source, PointSet)

    @property
    def labels(self) -> pd.Index:
        return self.source.labels[self.drawn]


def swarms_of(revision: Revision, view: View, most: int, zoomed: Frame | None) -> list[Swarm]:
    """Each shown set, thinned to `most` points; under a zoom, to those that it holds."""
    core = core_of(revision)
    sides = [side for side in sides_of(core) if side != view.hide]
    sources: list[tuple[Side, PointSet | SupplementarySet]] = [
        (side, core.point_set(side)) for side in sides
    ]
    sources += [(side, core.supplements[side]) for side in sides if side in core.supplements]
    return [_swarm(revision, view, side, source, most, zoomed) for side, source in sources]


def too_many_individuals(core: Core) -> bool:
    rows = core.point_sets["rows"]
    return rows.defined and core.method.of_records and len(rows.value.labels) > MOST_POINTS


def stretch(view: View, side: Side) -> Vector:
    """What flipping and magnifying do to each of the map's dimensions."""
    signs = np.array([-1.0 if dim in view.flip else 1.0 for dim in view.dims[:2]])
    return np.asarray(signs * view.magnify.get(side, 1.0))


def _places(revision: Revision, view: View, side: Side, active: bool) -> Matrix:
    frame = coordinates_of(revision, side, view.scaling, active)
    places: Matrix = frame[list(view.dims[:2])].to_numpy() * stretch(view, side)
    if len(view.dims) == 1:
        return np.column_stack([places, np.full(len(places), LANES[side])])
    return places


def _swarm(
    revision: Revision,
    view: View,
    side: Side,
    source: PointSet | SupplementarySet,
    most: int,
    zoomed: Frame | None,
) -> Swarm:
    plane, active = view.dims[:2], isinstance(source, PointSet)
    at = _places(revision, view, side, active)
    start = _places(Revision(revision.analysis), view, side, active) if revision.moves else at
    contribution = contribution_to(source, plane) if isinstance(source, PointSet) else None
    cos2 = quality_on(source, plane) if source.squared_distance.defined else None
    selected = _among(source.labels, view.selection.get(side, []))
    moved = _among(source.labels, [move.label for move in revision.moves if side_of(move) == side])

    passes = np.ones(len(at), dtype=bool)
    for measure, least in ((cos2, view.min_cos2), (contribution, view.min_contribution)):
        if active and measure is not None and side in least:
            passes &= measure >= least[side]
    drawn = np.flatnonzero(passes)
    if len(drawn) > most and zoomed is not None:
        drawn = drawn[zoomed.holds(at[drawn])]
    if sampled := len(drawn) > most:
        weight = source.mass if contribution is None else contribution
        pinned = selected | moved | _among(source.labels, list(view.label_offsets.get(side, {})))
        drawn = drawn[_thinned(weight[drawn], pinned[drawn], most)]
    return Swarm(
        side=side,
        source=source,
        passed=int(passes.sum()),
        drawn=drawn,
        sampled=sampled,
        anonymous=active and anonymous(core_of(revision), side),
        at=at[drawn],
        start=start[drawn],
        contribution=None if contribution is None else contribution[drawn],
        cos2=None if cos2 is None else cos2[drawn],
        selected=selected[drawn],
        moved=moved[drawn],
    )


def _among(labels: pd.Index, chosen: list[Any]) -> Any:
    wanted = set(chosen)
    if not wanted:
        return np.zeros(len(labels), dtype=bool)
    # Index.isin would need the labels of a MultiIndex, or of dates, in its own forms.
    return np.array([label in wanted for label in labels.tolist()], dtype=bool)


def _thinned(weight: Vector, pinned: Any, most: int) -> Positions:
    """The pinned points, the weightiest few, and a seeded sample that keeps the cloud's shape."""
    rank = np.random.default_rng(0).random(len(weight)) + 2 * pinned
    rank[largest(weight, most // 50)] += 1
    return np.sort(largest(rank, most))
