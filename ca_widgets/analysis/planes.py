"""Planes other than those of two dimensions. js/src/math/plane.ts is the browser's twin.

A plane is a K × 2 matrix with orthonormal columns, where K is the number of kept dimensions. A
point's place on it is its K coordinates, in whatever scaling, times that matrix.
"""

import math
from collections.abc import Mapping
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.analysis.core import AT_CENTRE, ONE, SIDES, Core, Side
from ca_widgets.analysis.dimensions import Dims, dimension_index, positions
from ca_widgets.analysis.projection import find, locate
from ca_widgets.errors import InputError, quote, quote_all
from ca_widgets.tables.matching import distinct, match
from ca_widgets.tables.table import Matrix, Positions, Vector

AXES = ("x", "y")
#: The columns of a given plane may miss being orthonormal by this much, as rounded figures do.
_TOLERANCE = 1e-5
#: A smaller entry of a plane is rounding error.
_NEGLIGIBLE = 1e-9


def plane_of(core: Core, dims: Dims, angle: Any, toward: Any, like: Core | None) -> pd.DataFrame:
    """The arguments are those of `Analysis.plane`."""
    kept = len(core.singular)
    _require_two(kept)
    chosen = positions(dims, kept)
    if len(chosen) != 2:
        raise InputError(f"A plane needs two dimensions, not {len(chosen)}. Choose two.")
    if isinstance(angle, bool) or not isinstance(angle, Real) or not math.isfinite(angle):
        raise InputError(f"angle takes a finite number of degrees; got {angle!r}.")
    if toward is not None and like is not None:
        raise InputError("A plane can be turned toward a point or like an analysis. Choose one.")
    plane = np.eye(kept)[:, chosen]
    if toward is not None:
        plane = facing(_principal_of(core, toward), core.singular**2, plane)
    if like is not None:
        plane = plane @ _procrustes(core, like, chosen)
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    turned = plane @ np.array([[cos, sin], [-sin, cos]])
    turned[np.abs(turned) < 1e-15] = 0  # The cosine of a right angle is not quite zero.
    return pd.DataFrame(turned, dimension_index(kept), pd.Index(AXES, name="axis"))


def checked_plane(plane: Any, kept: int) -> Matrix:
    """A plane that a user gave, as an array."""
    _require_two(kept)
    remedy = "Make one with result.plane(angle=30) or result.plane(toward=label)."
    try:
        matrix = np.array(plane, dtype=np.float64)
    except (TypeError, ValueError):
        raise InputError(f"plane takes a {kept} × 2 table of numbers. {remedy}") from None
    if matrix.shape != (kept, 2):
        shape = " × ".join(map(str, matrix.shape)) if matrix.ndim > 1 else "no table"
        raise InputError(
            f"plane needs a row for each of the {kept} kept dimensions and two columns, and this "
            f"is {shape}. {remedy}"
        )
    if not np.isfinite(matrix).all() or np.abs(matrix).max() > 2:
        error = math.inf
    else:
        error = np.abs(matrix.T @ matrix - np.eye(2)).max()
    if error > _TOLERANCE:
        raise InputError(
            "The columns of plane must be orthonormal: each of length 1, and at right angles to "
            f"the other. {remedy}"
        )
    return matrix


def dims_in(plane: Matrix) -> tuple[int, ...]:
    """The dimensions that have a part in a plane. A tilted plane has more than two."""
    return tuple((np.flatnonzero(np.abs(plane).max(axis=1) > _NEGLIGIBLE) + 1).tolist())


def on_plane(coordinates: pd.DataFrame, plane: Any) -> pd.DataFrame:
    """Coordinates on all the kept dimensions, as they are if there is no plane."""
    if plane is None:
        return coordinates
    places = coordinates.to_numpy() @ checked_plane(plane, coordinates.shape[1])
    return pd.DataFrame(places, coordinates.index, pd.Index(AXES, name="axis"))


def facing(point: Vector, eigenvalues: Vector, start: Matrix) -> Matrix:
    """The first axis runs through the point, and the second holds the most inertia across it."""
    first = point / np.linalg.norm(point)
    across = np.eye(len(first)) - np.outer(first, first)
    # Taking the first axis below zero keeps it last, even if no inertia is left across it.
    spread = across * eigenvalues @ across - np.outer(first, first)
    second = np.linalg.eigh(spread).eigenvectors[:, -1]
    # Of its two directions, take the one that does not mirror the plane that we start from.
    handedness = np.linalg.det(start.T @ np.column_stack([first, second]))
    if abs(handedness) < _NEGLIGIBLE:
        handedness = second[np.argmax(np.abs(second))]
    return np.column_stack([first, second * np.sign(handedness)])


def _require_two(kept: int) -> None:
    if kept < 2:
        raise InputError("This analysis has one dimension, so it has no plane to turn.")


def _principal_of(core: Core, toward: Any) -> Vector:
    """A point's principal coordinates, from its label or from `{side: label}`."""
    labels = {side: distinct(core.labels(side)) for side in SIDES}
    if isinstance(toward, Mapping):
        if len(toward) != 1 or next(iter(toward)) not in SIDES:
            raise InputError("toward takes one label, or one with its set, as {'rows': 'Physics'}.")
        ((side, label),) = toward.items()
    else:
        side, label = _side_with(labels, toward), toward
    at = locate(labels[side], label, ONE[side])
    placed = core.supplements.get(side)
    active = len(labels[side]) - (len(placed.labels) if placed else 0)
    if placed and at >= active:
        principal = placed.principal[at - active]
    else:
        principal = core.point_set(side).standard[at] * core.point_set(side).scale
    if principal @ principal <= AT_CENTRE:
        raise InputError(
            f"The {ONE[side]} {quote(label)} lies at the centre, so it gives no direction. "
            "Choose another point."
        )
    return np.asarray(principal)


def _side_with(labels: Mapping[Side, pd.Index], label: Any) -> Side:
    sides = [side for side in SIDES if find(labels[side], label) is not None]
    if len(sides) == 2:
        raise InputError(
            f"Both a row and a column are labelled {quote(label)}. Say which, as in "
            f"toward={{'rows': {label!r}}}."
        )
    if not sides:
        raise InputError(
            f"There is no point {quote(label)}. Choose a row ({quote_all(labels['rows'])}) or a "
            f"column ({quote_all(labels['columns'])})."
        )
    return sides[0]


def _procrustes(core: Core, like: Core, dims: Positions) -> Matrix:
    """The rotation or reflection that takes the shared points nearest to those of `like`."""
    if dims.max() >= len(like.singular):
        raise InputError(
            f"The other analysis has no dimension {dims.max() + 1}. Choose two that both have."
        )
    cross, shared = np.zeros((2, 2)), 0
    for side in SIDES:
        # Two surveys number their individuals alike, without their being the same people.
        if side in (core.method.individuals, like.method.individuals):
            continue
        own, theirs = core.point_set(side), like.point_set(side)
        at = match(theirs.labels, own.labels)
        both = at >= 0
        shared += int(both.sum())
        weighted = own.principal[both][:, dims].T * own.mass[both]
        cross += weighted @ theirs.principal[at[both]][:, dims]
    if not shared:
        raise InputError(
            "The two analyses share no row label and no column label, so one cannot be turned "
            "like the other. Give the same points the same labels, on the same side."
        )
    left, singular, right = np.linalg.svd(cross)
    # Points on one line fit a reflection as well as a rotation, which is the lesser change.
    if singular[1] <= _NEGLIGIBLE * singular[0] and np.linalg.det(left @ right) < 0:
        right[1] *= -1
    return np.asarray(left @ right)
