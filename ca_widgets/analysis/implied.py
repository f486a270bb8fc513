"""The likeliest counts that would put a point in another place, and the places the data allow."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ca_widgets.tables.table import Matrix, Vector

#: Empty cells are given these weights in turn, so that they fill only where they must.
_EMPTY_WEIGHTS = 10.0 ** -np.arange(11)
_MOST_STEPS = 60
_DIRECTIONS = 180


@dataclass(frozen=True, eq=False)
class ImpliedCounts:
    """The counts of greatest likelihood that put a point at a target, with the same total."""

    counts: pd.Series
    #: G², of the observed counts against these.
    statistic: float
    dof: int
    p_value: float
    #: How many of the observed would have to be in another cell.
    changed: float


def implied_profile(counts: Vector, vertices: Matrix, target: Vector) -> Vector | None:
    """The likeliest profile whose average of the vertices is the target; `None` if none is.

    It is counts / (1 + t · (vertex − target)), for the t that maximises the sum of the counts
    times the logarithms of those divisors.
    """
    observed, offsets = counts / counts.sum(), vertices - target
    size = np.abs(vertices).max()
    if np.abs(observed @ offsets).max() <= 1e-12 * size:
        return np.asarray(observed)
    if (offsets.min(axis=0) > 0).any() or (offsets.max(axis=0) < 0).any():
        return None
    empty, divisors = counts == 0, np.ones(len(counts))
    for share in _EMPTY_WEIGHTS / empty.sum() if empty.any() else [0.0]:
        weights = np.where(empty, share, observed)
        divisors = _maximised(weights, offsets, divisors)
        if divisors.min() > 1e3:  # Every divisor grows without bound only beyond the hull.
            return None
    profile = weights / divisors
    if abs(profile.sum() - 1) > 1e-6 or np.abs(profile @ offsets).max() > 1e-7 * size:
        return None
    profile[empty & (divisors > 1e-3)] = 0
    return np.asarray(profile / profile.sum())


def _maximised(weights: Vector, offsets: Matrix, divisors: Vector) -> Vector:
    """The divisors at the maximum, found by damped Newton steps from those given.

    The divisors are updated in place of t, since forming 1 + t · offset would cancel digits.
    """
    root = np.sqrt(weights)
    for _ in range(_MOST_STEPS):
        relative = offsets / divisors[:, None]
        growth = relative @ np.linalg.lstsq(root[:, None] * relative, root, rcond=None)[0]
        if np.abs(growth).max() < 1e-10 or divisors.max() > 1e100:
            break
        step = 1.0 if growth.min() > -0.9 else -0.9 / growth.min()
        while weights @ np.log1p(step * growth) < -1e-15:
            step /= 2
        divisors = divisors * (1 + step * growth)
    return divisors


def deviance(counts: Vector, profile: Vector) -> float:
    """G² of some counts against a profile."""
    filled = counts > 0
    ratios = counts[filled] / counts.sum() / profile[filled]
    return max(2 * float(counts[filled] @ np.log(ratios)), 0.0)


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
