"""The least squares behind a revision. js/src/state/revision.ts is its twin in the browser.

A set is held in standard coordinates with the trivial dimension in front: X = [1 | Φ] for the rows
and Y = [1 | Γ] for the columns. In that form both sets follow one formula, and small singular
values do not harm the conditioning. The table's part is played by Z = X diag(1, σ) Y'.
"""

import math
from collections.abc import Mapping

import numpy as np

from ca_widgets.analysis.core import OTHER, SIDES, Core, Side
from ca_widgets.analysis.projection import lines_of
from ca_widgets.analysis.result import with_trivial
from ca_widgets.tables.table import Matrix, Positions, Vector

#: A set has collapsed when its condition number is this many times its unmoved one.
_COLLAPSE_RATIO = 1e6


def unmoved(core: Core, side: Side) -> Matrix:
    # Without the trivial dimension, the other set would jump before anything has moved.
    return with_trivial(core.point_set(side).standard)


def following_map(core: Core, side: Side, held: Matrix, weighted: bool) -> Matrix | None:
    """The linear map that takes the other set, unmoved, to its best fit beside the `held` one.

    It is `None` if the held set has collapsed into fewer dimensions.
    """
    start = unmoved(core, side)
    root_weight = np.sqrt(core.point_set(side).mass) if weighted else np.ones(len(held))
    if not _condition(held, root_weight) <= _COLLAPSE_RATIO * _condition(start, root_weight):
        return None
    scale = np.append(1, core.singular)
    return np.asarray(scale[:, None] * _regress(held, start, root_weight).T / scale)


def revised_singular(core: Core, side: Side, held: Matrix) -> Vector:
    """ViSta's revised singular values, from the set that was moved last."""
    # ViSta multiplies both sides of this regression by the masses.
    slopes = np.diag(_regress(unmoved(core, side), held, core.point_set(side).mass))
    return np.asarray(core.singular * slopes[1:])


def inertia_missed(core: Core, revised: Mapping[Side, Matrix], dims: Positions) -> float:
    """The inertia of Z less the revised map on these dimensions.

    That difference is a product of two thin matrices, so the table is never formed. Its trivial
    dimensions cancel before anything is squared, which keeps the digits of a weak association.
    """
    shown = np.append(0, dims + 1)
    hidden = np.setdiff1d(np.arange(len(core.singular) + 1), shown)
    scale = np.append(1, core.singular)
    x, y = (unmoved(core, side) for side in SIDES)
    new_x, new_y = (revised[side] for side in SIDES)
    left = np.hstack([x[:, hidden], (x - new_x)[:, shown], new_x[:, shown]])
    left *= np.concatenate([scale[hidden], scale[shown], scale[shown]])
    right = np.hstack([y[:, hidden], y[:, shown], (y - new_y)[:, shown]])
    row_products = left.T * core.point_set("rows").mass @ left
    column_products = right.T * core.point_set("columns").mass @ right
    return float(np.sum(row_products * column_products))


def passive_correction(
    core: Core, side: Side, held: Matrix, following: Matrix, dims: Positions
) -> float:
    """What `inertia_missed` leaves out when the set that follows has passive points."""
    beyond = leftover(core, side)
    if beyond is None:
        return 0.0
    shown = np.append(0, dims + 1)
    intercepts = np.append(1, core.singular) * following[0]
    trivial_gap = 1 - held[:, shown] @ intercepts[shown]
    return float(2 * np.sum(core.point_set(side).mass * trivial_gap * beyond))


def leftover(core: Core, side: Side) -> Vector | None:
    """Each point's residuals beyond the kept dimensions, averaged over the other active points.

    They cancel, and the result is `None`, unless the other set has passive points.
    """
    if not core.passive(OTHER[side]):
        return None
    lines = lines_of(core.table.value, side)
    own, other = core.point_set(side), core.point_set(OTHER[side])
    shares = np.asarray(lines.values @ np.ones(lines.shape[1])) / lines.row_sums
    return np.asarray(shares - other.mass.sum() - own.principal @ (other.mass @ other.standard))


def _condition(points: Matrix, root_weight: Vector) -> float:
    if not np.isfinite(points).all():
        return math.inf
    return float(np.linalg.cond(root_weight[:, None] * points))


def _regress(x: Matrix, y: Matrix, root_weight: Vector) -> Matrix:
    """Weighted least-squares coefficients of y on x. They are exactly the identity if y is x."""
    root = root_weight[:, None]
    change = np.linalg.lstsq(root * x, root * (y - x), rcond=None)[0]
    return np.asarray(np.eye(x.shape[1]) + change)
