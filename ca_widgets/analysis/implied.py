"""The likeliest counts that would put a point in another place, and the places the data allow."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ca_widgets.tables.table import Matrix, Vector

#: Empty cells are given these weights in turn, so that they fill only where they must.
_EMPTY_WEIGHTS = 10.0 ** -np.arange(11)
_MOST_STEPS = 60
_DIRECTIONS = 180


@dataclass(frozen=True, eq=False)
class ImpliedCounts:
    """The counts of greatest likelihood that put a point at a target.

    They have the observed total, unless only some cells may change.
    """

    counts: pd.Series
    #: G², of the observed counts against these.
    statistic: float
    dof: int
    p_value: float
    #: How many of the observed would have to be in another cell. If the total changes, it is the
    #: cells' gains or their losses, whichever are more.
    changed: float


def implied_counts(
    counts: Vector, vertices: Matrix, target: Vector, free: NDArray[np.bool_]
) -> Vector | None:
    """The likeliest Poisson counts whose average of the vertices is the target; `None` if none is.

    Only the `free` cells change. With d = vertex − target, each becomes count / (1 + t · d), for
    the t that maximises Σ_free count × log(1 + t · d) + t · Σ_locked count × d.
    """
    total = counts.sum()
    observed, offsets = counts / total, vertices - target
    size = np.abs(vertices).max()
    if np.abs(observed @ offsets).max() <= 1e-12 * size:
        return counts.astype(np.float64)
    if not free.any() or (offsets.min(axis=0) > 0).any() or (offsets.max(axis=0) < 0).any():
        return None
    locked_sum = observed[~free] @ offsets[~free]
    empty, divisors = counts[free] == 0, np.ones(free.sum())
    for share in _EMPTY_WEIGHTS / empty.sum() if empty.any() else [0.0]:
        weights = np.where(empty, share, observed[free])
        divisors = _maximised(weights, offsets[free], locked_sum, divisors)
        if free.all() and divisors.min() > 1e3:  # They all grow without bound only beyond reach.
            return None
    shares = observed.copy()
    shares[free] = weights / divisors
    # With every cell free, a true maximum keeps the total.
    if free.all() and abs(shares.sum() - 1) > 1e-6:
        return None
    if not np.abs(shares @ offsets).max() <= 1e-7 * size * shares.sum():
        return None
    shares[np.flatnonzero(free)[empty & (divisors > 1e-3)]] = 0
    if free.all():
        return np.asarray(total * shares / shares.sum())
    return np.where(free, total * shares, counts)


def _maximised(weights: Vector, offsets: Matrix, locked_sum: Vector, divisors: Vector) -> Vector:
    """By damped Newton steps. The divisors are carried, since 1 + t · offset would cancel."""
    root = np.sqrt(weights)
    for _ in range(_MOST_STEPS):
        relative = offsets / divisors[:, None]
        design, response = root[:, None] * relative, root
        if locked_sum.any():
            response = root + np.linalg.lstsq(design.T, locked_sum, rcond=None)[0]
        direction = np.linalg.lstsq(design, response, rcond=None)[0]
        growth = relative @ direction
        if np.abs(growth).max() < 1e-10 or divisors.max() > 1e100:
            break
        step = 1.0 if growth.min() > -0.9 else -0.9 / growth.min()
        while weights @ np.log1p(step * growth) + step * (direction @ locked_sum) < -1e-15:
            step /= 2
        divisors = divisors * (1 + step * growth)
    return divisors


def deviance(counts: Vector, means: Vector) -> float:
    """G² of some counts against Poisson means."""
    filled = counts > 0
    logs = counts[filled] @ np.log(counts[filled] / means[filled])
    return max(2 * float(logs + (means - counts).sum()), 0.0)


def likelihood_region(counts: Vector, vertices: Matrix, limit: float) -> Matrix:
    """The outline of the places whose G² is at most `limit`: two ends, or a convex polygon.

    Along each direction, a vertex has a depth below the top one. The farthest place has a profile
    proportional to counts / (gap + depth), and a bisection finds the gap whose G² is the limit. If
    the top vertex is an empty cell, no gap may reach the limit, and the G² that is left over goes
    on moving counts into that cell.
    """
    angles = np.linspace(0, 2 * np.pi, _DIRECTIONS, endpoint=False)
    plane = np.column_stack([np.cos(angles), np.sin(angles)])
    directions = plane if vertices.shape[1] == 2 else np.array([[-1.0], [1.0]])
    total, filled = counts.sum(), counts > 0
    observed, outline = counts[filled] / total, []
    for some in np.array_split(directions, min(len(directions), 1 + len(counts) // 2000)):
        heights = some @ vertices.T
        depths = heights.max(axis=1, keepdims=True) - heights[:, filled]
        low, high = np.full((2, len(some), 1), [[[-40.0]], [[40.0]]])
        for _ in range(50):
            middle = (low + high) / 2
            beyond = 2 * total * _tilted(observed, depths, middle)[1] > limit
            low, high = np.where(beyond, middle, low), np.where(beyond, high, middle)
        profiles, spent = _tilted(observed, depths, high)
        kept = np.exp(spent - limit / (2 * total))
        top = vertices[heights.argmax(axis=1)]
        outline.append(kept * (profiles @ vertices[filled]) + (1 - kept) * top)
    return np.vstack(outline)


def _tilted(observed: Vector, depths: Matrix, log_gap: Matrix) -> tuple[Matrix, Matrix]:
    """For each direction, the profile at this gap and its G² / 2n."""
    ratios = 1 + depths * np.exp(-log_gap)
    profiles = observed / ratios
    sums = profiles.sum(axis=1, keepdims=True)
    return profiles / sums, np.log(ratios) @ observed[:, None] + np.log(sums)
