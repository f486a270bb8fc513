"""One or two rows or columns of a table that make an axis, and crowd the rest into a dot."""

from collections.abc import Hashable, Mapping
from typing import NamedTuple

import numpy as np

from ca_widgets.analysis.core import ONE, SIDES, PointSet, Side
from ca_widgets.errors import quote_all
from ca_widgets.tables.table import Vector

#: With fewer other points than this, there is no crowd for a point to lie outside.
_FEWEST_OTHERS = 6
#: Points with more of the mass than this are a part of the pattern, however far out they lie.
_MOST_MASS = 0.1
#: Outlying points are at least this many times as far from the centre as any of the rest.
_FARTHER = 4


class Outliers(NamedTuple):
    #: The outlying points of each side that has any.
    labels: Mapping[Side, list[Hashable]]
    #: The dimensions that they make, from 1.
    dims: list[int]

    @property
    def description(self) -> str:
        points = [
            f"{side if len(labels) > 1 else ONE[side]} {quote_all(labels)}"
            for side, labels in self.labels.items()
        ]
        alone = sum(map(len, self.labels.values())) == 1
        dims = "dimensions 1 and 2" if len(self.dims) > 1 else f"dimension {self.dims[0]}"
        return (
            f"The outlying {' and '.join(points)} {'makes' if alone else 'make'} most of {dims}, "
            "which crowds the other points together."
        )

    @property
    def warning(self) -> str:
        side, labels = next(iter(self.labels.items()))
        remedy = f"To see the pattern among those, pass supplementary_{side}={labels!r}."
        return f"{self.description} {remedy}"


def outliers_of(point_sets: Mapping[Side, PointSet]) -> Outliers | None:
    """The points that make dimension 1 or 2, at most two to a side for each."""
    labels, dims = {}, set[int]()
    for side in SIDES:
        points = point_sets[side]
        if len(points.mass) <= _FEWEST_OTHERS:
            continue
        plane = points.standard[:, :2]
        found = {dim: _makers(points.mass, axis) for dim, axis in enumerate(plane.T)}
        suspects = sorted({i for each in found.values() for i in each})
        if not suspects or len(points.mass) - len(suspects) < _FEWEST_OTHERS:
            continue
        principal = np.abs(plane * points.scale[:2])
        # A point that stands out on a slight second dimension leaves the map readable.
        crowd = np.delete(principal, suspects, axis=0).max()
        found = {
            dim: each for dim, each in found.items() if each and principal[each, dim].min() > crowd
        }
        if found:
            positions = sorted({i for each in found.values() for i in each})
            labels[side] = points.labels[positions].tolist()
            dims |= {dim + 1 for dim in found}
    return Outliers(labels, sorted(dims)) if labels else None


def _makers(mass: Vector, standard: Vector) -> list[int]:
    """The farthest two points of an axis, or the farthest one, if they make over half of it."""
    distance = np.abs(standard)
    farthest = np.argpartition(distance, -3)[-3:]
    farthest = farthest[np.argsort(-distance[farthest])]
    for count in (2, 1):
        far = farthest[:count]
        apart = distance[far[-1]] > _FARTHER * distance[farthest[count]]
        if apart and mass[far].sum() < _MOST_MASS and mass[far] @ standard[far] ** 2 > 0.5:
            return list(far.tolist())
    return []
