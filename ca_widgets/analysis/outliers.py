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
#: On their axis, outlying points are this many times as far out as any other of their set.
_FARTHER = 4
#: They are also this many times as far out as the rest of the map reaches, on either axis.
_BEYOND_CROWD = 2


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
    # Light points can make half of an axis only from far out, and most tables have none there.
    farthest = max(np.abs(each.standard[:, :2]).max() for each in point_sets.values())
    if _MOST_MASS * farthest**2 <= 0.5:
        return None
    plane = {
        side: np.abs(each.standard[:, :2] * each.scale[:2]) for side, each in point_sets.items()
    }
    makers = {
        side: [_makers(each.mass, axis) for axis in each.standard[:, :2].T]
        for side, each in point_sets.items()
    }
    rest = {
        side: np.delete(plane[side], [i for each in makers[side] for i in each], axis=0)
        for side in SIDES
    }
    labels, dims = {}, set[int]()
    for side in SIDES:
        if len(rest[side]) < _FEWEST_OTHERS:
            continue
        found = set[int]()
        for dim, points in enumerate(makers[side]):
            if not points:
                continue
            # On so strong an axis, the far points of the other set occur only with the outliers.
            is_strong = point_sets[side].scale[dim] ** 2 > 0.5
            crowd = max(rest[each].max() for each in ([side] if is_strong else SIDES))
            if plane[side][points, dim].min() > _BEYOND_CROWD * crowd:
                found.update(points)
                dims.add(dim + 1)
        if found:
            labels[side] = point_sets[side].labels[sorted(found)].tolist()
    return Outliers(labels, sorted(dims)) if labels else None


def _makers(mass: Vector, standard: Vector) -> list[int]:
    """The farthest two points of an axis, or the farthest one, if they make over half of it."""
    if len(mass) < 3:
        return []
    distance = np.abs(standard)
    farthest = np.argpartition(distance, -3)[-3:]
    farthest = farthest[np.argsort(-distance[farthest])]
    for count in (2, 1):
        far = farthest[:count]
        apart = distance[far[-1]] > _FARTHER * distance[farthest[count]]
        if apart and mass[far].sum() < _MOST_MASS and mass[far] @ standard[far] ** 2 > 0.5:
            return list(far.tolist())
    return []
