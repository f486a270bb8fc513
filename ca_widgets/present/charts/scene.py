"""Which points a view shows, and where."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.analysis.core import Cloud, Core, Side, Supplement
from ca_widgets.analysis.revision import Revision
from ca_widgets.present.charts.frame import Frame
from ca_widgets.present.source import anonymous, contribution_to, largest, quality_on, sides_of
from ca_widgets.present.view import View
from ca_widgets.tables.table import Matrix, Positions, Vector

#: Of one set. A renderer slows down past this many.
MOST_POINTS = 20_000
#: The heights at which the two sets lie on a one-dimensional map.
LANES: dict[Side, float] = {"row": 1.0, "column": -1.0}


@dataclass(frozen=True, eq=False)
class Swarm:
    """The drawn points of one set, either active or supplementary."""

    side: Side
    source: Cloud | Supplement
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
    def key(self) -> str:
        """The name under which a view holds this set's options."""
        return f"{self.side}s"

    @property
    def active(self) -> bool:
        return isinstance(self.source, Cloud)

    @property
    def labels(self) -> pd.Index:
        return self.source.labels[self.drawn]


def swarms_of(revision: Revision, view: View, most: int, zoomed: Frame | None) -> list[Swarm]:
    """Each shown set, thinned to `most` points; under a zoom, to those that it holds."""
    core = revision.analysis._core
    sides = [side for side in sides_of(core) if f"{side}s" != view.hide]
    sources: list[tuple[Side, Cloud | Supplement]] = [(side, core.cloud(side)) for side in sides]
    sources += [(side, core.supplements[side]) for side in sides if side in core.supplements]
    return [_swarm(revision, view, side, source, most, zoomed) for side, source in sources]


def too_many_individuals(core: Core) -> bool:
    rows = core.clouds["row"]
    return rows.defined and bool(rows.value.groups) and len(rows.value.labels) > MOST_POINTS


def stretch(view: View, side: Side) -> Vector:
    """What flipping and magnifying do to each of the map's dimensions."""
    signs = np.array([-1.0 if dim in view.flip else 1.0 for dim in view.dims[:2]])
    return np.asarray(signs * view.magnify.get(f"{side}s", 1.0))


def _places(revision: Revision, view: View, side: Side, active: bool) -> Matrix:
    frame = (revision._active if active else revision._supplementary)(side, view.scaling)
    places: Matrix = frame[list(view.dims[:2])].to_numpy() * stretch(view, side)
    if len(view.dims) == 1:
        return np.column_stack([places, np.full(len(places), LANES[side])])
    return places


def _swarm(
    revision: Revision,
    view: View,
    side: Side,
    source: Cloud | Supplement,
    most: int,
    zoomed: Frame | None,
) -> Swarm:
    key, plane, active = f"{side}s", view.dims[:2], isinstance(source, Cloud)
    at = _places(revision, view, side, active)
    start = _places(Revision(revision.analysis), view, side, active) if revision.moves else at
    contribution = contribution_to(source, plane) if isinstance(source, Cloud) else None
    cos2 = quality_on(source, plane) if source.squared_distance.defined else None
    selected = _among(source.labels, view.selection.get(key, []))
    moved = _among(source.labels, [move.label for move in revision.moves if move.side == side])

    passes = np.ones(len(at), dtype=bool)
    for measure, least in ((cos2, view.min_cos2), (contribution, view.min_contribution)):
        if active and measure is not None and key in least:
            passes &= measure >= least[key]
    drawn = np.flatnonzero(passes)
    if len(drawn) > most and zoomed is not None:
        drawn = drawn[zoomed.holds(at[drawn])]
    if sampled := len(drawn) > most:
        weight = source.mass if contribution is None else contribution
        pinned = selected | moved | _among(source.labels, list(view.label_offsets.get(key, {})))
        drawn = drawn[_thinned(weight[drawn], pinned[drawn], most)]
    return Swarm(
        side=side,
        source=source,
        passed=int(passes.sum()),
        drawn=drawn,
        sampled=sampled,
        anonymous=active and anonymous(revision.analysis._core, side),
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
