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
#: A report waits about a tenth of a second for each set. `Points.influence` does more.
_WORK = 1e8


def influential_points(core: Core) -> Iterator[str]:
    if len(core.singular) < 2 or not is_within(core, _WORK):
        return
    named, notes = [], []
    for side in sides_as_read(core):
        found = influence(core, side, np.arange(2), _WORK)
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
