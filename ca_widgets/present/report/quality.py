"""How well the map shows its points: the figures in the table, and the sentences on them."""

from collections.abc import Iterator

import numpy as np

from ca_widgets.analysis.core import AT_CENTRE, Core, Side
from ca_widgets.present.report.sheet import LINE_LIMIT
from ca_widgets.present.source import largest, quality_on, sides_as_read
from ca_widgets.present.words import dimensions_named, listed, printable
from ca_widgets.tables.table import Positions, Vector

#: A point is poorly shown if less than this share of its inertia is on the map.
_LEAST_QUALITY = 0.5
_MOST_POORLY_SHOWN, _MOST_WELL_SHOWN = 20, 5


def judged_by(core: Core, side: Side, dims: tuple[int, ...]) -> Vector:
    """Each point's quality, by the method's own measure if it has one."""
    if core.quality:
        return np.asarray(core.quality.cos2.value[:, np.array(dims) - 1].sum(axis=1))
    return quality_on(core.point_set(side), dims)


def how_well_shown(core: Core, dims: tuple[int, ...]) -> Iterator[str]:
    """On the map's two dimensions, and then on all of the report's if some points need them."""
    sides = [side for side in sides_as_read(core) if core.point_set(side).squared_distance.defined]
    measure = "quality"
    if core.quality:
        sides = [core.quality.side] if core.quality.cos2.defined else []
        measure = core.quality.name
    rule = f"{measure} below {_LEAST_QUALITY}"
    for shown in dict.fromkeys([dims[:2], dims] if sides else []):
        where = f"On {dimensions_named(shown)}"
        some, most = [], []
        for side in sides:
            quality = judged_by(core, side, shown)
            # A point at the centre has no quality, yet is drawn exactly where it is.
            away = core.point_set(side).squared_distance.value > AT_CENTRE
            poor = np.flatnonzero((quality < _LEAST_QUALITY) & away)
            if len(poor) > len(quality) / 2:
                most.append(_best_shown(core, side, quality, len(poor)))
            elif len(poor):
                some.append(_poorly_shown(core, side, quality, poor))
        if most:
            yield (
                f"{where}, most points of a set have part of their pattern off the map ({rule}). "
                "Their places hold for these dimensions, but two that lie close may differ in "
                f"other ways. {' '.join(most)}"
            )
        if some:
            yield f"{where}, some points are poorly shown ({rule}). {' '.join(some)}"
        if not some and not most:
            every = " or ".join(core.names[side] for side in sides)
            yield f"{where}, no {every} are poorly shown ({rule})."
            return


def _poorly_shown(core: Core, side: Side, quality: Vector, poor: Positions) -> str:
    if len(poor) > _MOST_POORLY_SHOWN:
        which = f"{len(poor):,} of the {len(quality):,}"
    elif len(quality) > LINE_LIMIT.shown_whole:  # The table of points is cut, and may lack them.
        which = _with_figures(core, side, quality, poor)
    else:
        which = listed([printable(label, 40) for label in core.point_set(side).labels[poor]])
    return f"{core.names[side].capitalize()}: {which}."


def _best_shown(core: Core, side: Side, quality: Vector, poor: int) -> str:
    best = _with_figures(
        core, side, quality, largest(quality, min(_MOST_WELL_SHOWN, len(quality) // 2))
    )
    return (
        f"{core.names[side].capitalize()}: {poor:,} of the {len(quality):,}, with a median of "
        f"{_figure(float(np.median(quality)))} in all. Best shown: {best}."
    )


def _with_figures(core: Core, side: Side, quality: Vector, points: Positions) -> str:
    labels = core.point_set(side).labels
    return listed([f"{printable(labels[i], 40)} ({_figure(quality[i])})" for i in points])


def _figure(quality: float) -> str:
    """A figure just below the limit must not read as the limit itself."""
    return f"{min(quality, _LEAST_QUALITY - 0.01) if quality < _LEAST_QUALITY else quality:.2f}"
