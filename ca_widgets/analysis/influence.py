"""How far a plane turns when the analysis is made again without one point.

The plane is judged by the other set, which both analyses share. The angle is the largest principal
angle between that set's two planes, both centred and measured in the full analysis's weights.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ca_widgets.analysis.core import OTHER, SIDES, Core, PointSet, Side
from ca_widgets.analysis.projection import labels_on
from ca_widgets.analysis.solver import Centred, decompose
from ca_widgets.errors import InputError, UndefinedError, held_warnings
from ca_widgets.tables.matching import match
from ca_widgets.tables.progress import progress
from ca_widgets.tables.table import Matrix, Positions, Vector

#: The work that one set may take, in units of about a nanosecond. It is estimated from the
#: table's size and never timed, so that every machine tries the same points.
WORK = 2e9
#: The work of trying any point, however small the table: by an update, and by a refit.
_LEAST_UPDATE, _LEAST_REFIT = 8e5, 1.5e7
#: However large the table, this many points are left out in turn.
_LEAST_POINTS = 10
#: Up to this many points in the other set, its Gram matrix is updated, with no pass over the table.
_GRAM_QUICKER = 240
#: An eigenvalue of the Gram matrix below this share of the largest is rounding error.
_LEAST_EIGENVALUE = 1e-12
#: A point whose mass falls below this share of what it was has no counts left.
_EMPTIED = 1e-11


@dataclass(frozen=True, eq=False)
class Influence:
    #: In degrees. NaN for a point that was not tried, or without which the plane does not exist.
    angles: Vector
    #: Says which points were tried, if not all were.
    note: str | None


def why_no_influence(core: Core) -> str | None:
    if not core.method.has_shares:
        return (
            "A joint analysis fits its dimensions together, so a point has no influence on some "
            "of them. Use method='adjusted'."
        )
    return core.point_sets["rows"].why_not


def _work_for_a_point(core: Core, side: Side) -> float:
    """The work of leaving out one point of this side."""
    rows, columns = (len(core.point_set(each).labels) for each in SIDES)
    stored = rows * len(core.survey.active) if core.survey else core.table.value.stored.size
    # A category is made passive, so in a survey the Gram matrix is always that of the categories.
    gram = columns if side == "rows" or core.survey else rows
    if core.method.symmetric and gram <= _GRAM_QUICKER:
        placing = rows * columns if core.survey and side == "columns" else 0
        return gram**3 + 8 * placing + _LEAST_UPDATE
    return float(stored * min(rows, columns, 100) + _LEAST_REFIT)


def is_within(core: Core, side: Side, work: float) -> bool:
    """Whether influence is defined, and a side's likeliest points take no more work."""
    if why_no_influence(core):
        return False
    return _LEAST_POINTS * _work_for_a_point(core, side) <= work


def influence(
    core: Core, side: Side, dims: Positions, work: float = WORK, most: int | None = None
) -> Influence:
    """The angle for each active point of a side, or for as many as `work` and `most` allow."""
    if reason := why_no_influence(core):
        raise UndefinedError(reason)
    points, other = core.point_set(side), core.point_set(OTHER[side])
    count = len(points.labels)
    affordable = max(_LEAST_POINTS, int(work / _work_for_a_point(core, side)))
    tried = _likeliest(points, dims, min(affordable, most or count))
    plane_without = _leaving_out(core, side)
    plane = _orthonormal(other.standard[:, dims], other.weight)
    angles = np.full(count, np.nan)
    with progress("Leaving out each point", len(tried)) as advance:
        for point in tried:
            found = plane_without(point, int(dims.max()) + 1)
            if found is not None and found.shape[1] > dims.max():
                angles[point] = _largest_angle(plane, _orthonormal(found[:, dims], other.weight))
            advance(1)
    if len(tried) == count:
        return Influence(angles, None)
    return Influence(
        angles,
        f"Influence is given for the {len(tried):,} of the {count:,} {core.names[side]} that pull "
        "hardest on these dimensions.",
    )


def _likeliest(points: PointSet, dims: Positions, most: int) -> Positions:
    """The points that can turn the plane most.

    To first order, a point turns it by its weight, times its length on the dimensions up to the
    plane's, times its length on the others. Its whole distance stands in for that last factor,
    since a point that lies in the plane may still be what keeps a dimension among the leading ones.
    """
    if len(points.labels) <= most:
        return np.arange(len(points.labels))
    leading = np.linalg.norm(points.principal[:, : dims.max() + 1], axis=1)
    pull = points.weight * leading * np.sqrt(points.squared_distance.value)
    return np.sort(np.argpartition(pull, -most)[-most:])


def _orthonormal(coordinates: Matrix, weight: Vector) -> Matrix:
    """A basis of the centred coordinates. A point that has none, NaN, lies at the centre."""
    placed = ~np.isnan(coordinates[:, 0])
    centre = np.average(coordinates[placed], axis=0, weights=weight[placed])
    centred = np.where(placed[:, None], coordinates - centre, 0)
    return np.asarray(np.linalg.qr(np.sqrt(weight)[:, None] * centred).Q)


def _largest_angle(first: Matrix, second: Matrix) -> float:
    """From its sine and its cosine, since either alone loses digits at one end."""
    overlap = first.T @ second
    sine = np.linalg.norm(second - first @ overlap, 2)
    return float(np.degrees(np.arctan2(sine, np.linalg.norm(overlap, -2))))


def _leaving_out(core: Core, side: Side) -> Callable[[int, int], Matrix | None]:
    """Given a point and a number of dimensions, the other set's coordinates without that point."""
    if not core.method.symmetric:
        return lambda point, _dimensions: _refitted(core, side, point)
    if core.method.individuals == OTHER[side]:
        return _Profiles(core, OTHER[side]).with_passive_cell
    return _Profiles(core, side).without_point


def _refitted(core: Core, side: Side, point: int) -> Matrix | None:
    """By running the method again. It keeps as many dimensions as before, if they exist."""
    recipe = core.recipe.value
    table = recipe.arguments["table"]
    rest = np.flatnonzero(match(core.point_set(side).labels[[point]], labels_on(table, side)) < 0)
    try:
        with held_warnings():
            refitted = recipe.run(table=table.take(**{side: rest}))._core.point_set(OTHER[side])
    except InputError:  # Too little of the table is left to analyse.
        return None
    at = match(refitted.labels, core.point_set(OTHER[side]).labels)
    return np.where(at[:, None] < 0, np.nan, refitted.standard[at])


class _Profiles:
    """One side's active profiles over the other side's active points, which are its cells."""

    def __init__(self, core: Core, side: Side) -> None:
        points = core.point_set(side)
        self.mass, self.average = points.mass, core.point_set(OTHER[side]).mass
        profiles = points.profiles.value
        if profiles.shape[1] > len(self.average):
            profiles = profiles.take(columns=np.arange(len(self.average)))
        self.profiles = profiles

    @cached_property
    def scatter(self) -> tuple[Matrix, Vector]:
        """Σ mass · d d' and Σ mass · d, where d is a profile less the average."""
        root = np.sqrt(self.mass)
        ones = np.ones(len(self.average))
        deviations = Centred(self.profiles.values, root, ones, root, self.average)
        products = sum(block.T @ block for block in deviations.blocks(least=1000))
        return np.asarray(products), deviations.T @ root

    def without_point(self, point: int, dimensions: int) -> Matrix | None:
        """The cells' standard coordinates without one point. A cell that it emptied has NaN."""
        mass = self.mass[point]
        deviation = self.profiles.block(slice(point, point + 1))[0] - self.average
        shift = -mass / (1 - mass) * deviation
        average = self.average + shift
        filled = average > _EMPTIED * self.average
        scale = np.where(filled, 1 / np.sqrt(np.where(filled, average, 1)), 0)
        if len(average) <= _GRAM_QUICKER:
            products, sums = self.scatter
            # Take the point out, and then move the centre to the new average.
            sums = sums - mass * deviation
            products = products - mass * np.outer(deviation, deviation)
            products -= np.outer(sums, shift) + np.outer(shift, sums)
            products += (self.mass.sum() - mass) * np.outer(shift, shift)
            vectors = _leading_vectors(products * np.outer(scale, scale), dimensions)
        else:
            root = np.sqrt(self.mass)
            root[point] *= 1e-100  # Not zero, because the solver divides by it.
            vectors = _right_vectors(self._residuals(root, scale, average), dimensions)
        return np.where(filled[:, None], vectors * scale[:, None], np.nan)

    def with_passive_cell(self, cell: int, dimensions: int) -> Matrix | None:
        """The points' coordinates with one cell passive, which is how an MCA drops a category."""
        scale = 1 / np.sqrt(self.average)
        scale[cell] = 0
        root = np.sqrt(self.mass)
        residuals = self._residuals(root, scale, self.average)
        if len(scale) <= _GRAM_QUICKER:
            vectors = _leading_vectors(self.scatter[0] * np.outer(scale, scale), dimensions)
        else:
            vectors = _right_vectors(residuals, dimensions)
        return (residuals @ vectors) / root[:, None]

    def _residuals(self, root: Vector, scale: Vector, average: Vector) -> Centred:
        return Centred(self.profiles.values, root, scale, root, scale * average)


def _leading_vectors(gram: Matrix, dimensions: int) -> Matrix:
    values, vectors = np.linalg.eigh(gram)
    # The floor covers a table that has no association left, whose largest eigenvalue is noise.
    real = values > max(_LEAST_EIGENVALUE * values[-1], 1e-15)
    return np.asarray(vectors[:, real][:, ::-1][:, :dimensions])


def _right_vectors(residuals: Centred, dimensions: int) -> Any:
    try:
        return decompose(residuals, dimensions).right
    except InputError:  # No association is left.
        return np.empty((residuals.shape[1], 0))
