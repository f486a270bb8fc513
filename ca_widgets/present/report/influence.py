"""The reading's sentences on single points that the map depends on."""

from collections.abc import Iterator

import numpy as np

from ca_widgets.analysis.core import Core
from ca_widgets.analysis.influence import influence, is_within
from ca_widgets.present.source import largest, sides_as_read
from ca_widgets.present.words import listed, printable

#: A point is named if the plane turns by this many degrees without it.
_NOTABLE_ANGLE = 30
_MOST_NAMED = 3
#: A report tries up to so many points of a set, for a fifth of a second.
_MOST_TRIED, _WORK = 30, 2e8


def influential_points(core: Core) -> Iterator[str]:
    if len(core.singular) < 2:
        return
    named, notes = [], []
    for side in sides_as_read(core):
        if not is_within(core, side, _WORK):
            continue
        found = influence(core, side, np.arange(2), _WORK, _MOST_TRIED)
        notable = np.flatnonzero(found.angles >= _NOTABLE_ANGLE)
        if not len(notable):
            continue
        top = notable[largest(found.angles[notable], _MOST_NAMED)]
        points = [
            f"{printable(label, 40)} ({angle:.0f}°)"
            for label, angle in zip(
                core.point_set(side).labels[top], found.angles[top], strict=True
            )
        ]
        named.append(f"{core.names[side].capitalize()}: {listed(points, len(notable) - len(top))}.")
        notes += [found.note] if found.note else []
    if named:
        yield (
            f"The plane of dimensions 1 and 2 turns by {_NOTABLE_ANGLE}° or more if a single one "
            f"of these points is left out. {' '.join(named)}"
        )
        yield from notes
