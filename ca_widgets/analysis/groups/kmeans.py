"""Weighted k-means: to reduce many points to a few centres, and to refine a tree's clusters."""

import numpy as np

from ca_widgets.tables.progress import progress, slices
from ca_widgets.tables.table import Matrix, Positions, Vector

#: Points are the same if they differ by less than this share of the cloud's radius.
_SAME = 1e-10
_SEED = 0
_SAMPLE_PER_CENTRE = 20
_TRAINING_ROUNDS = 4
_MOST_CONSOLIDATING_ROUNDS = 100
_DISTANCES_AT_ONCE = 2**17


def distinct_points(points: Matrix, weights: Vector) -> tuple[Positions, Positions]:
    """One of each distinct point, and which of those each point is.

    Sorting along a fixed random direction brings equal points together, and makes the result
    independent of the order of the input.
    """
    direction = np.random.default_rng(_SEED).uniform(1, 2, points.shape[1])
    along = points @ direction
    order = np.argsort(along)
    close = _SAME * np.sqrt(weights @ np.einsum("ij,ij->i", points, points) / weights.sum())
    new = np.append(True, np.diff(along[order]) > close * np.sum(direction))
    doubtful = np.flatnonzero(~new)
    for block in slices(len(doubtful), 2**14, "Finding identical points"):
        at = doubtful[block]
        gaps = points.take(order[at], axis=0) - points.take(order[at - 1], axis=0)
        new[at] = np.einsum("ij,ij->i", gaps, gaps) > close**2
    which = np.empty_like(order)
    which[order] = np.cumsum(new) - 1
    return order[new], which


def centres_of(
    points: Matrix, weights: Vector, codes: Positions, count: int
) -> tuple[Matrix, Vector]:
    """Each cluster's mean point and mass. An empty one is at the origin."""
    from scipy.sparse import csc_array

    mass = np.bincount(codes, weights, count).astype(float)
    sums = csc_array((weights, codes, np.arange(len(codes) + 1)), (count, len(codes))) @ points
    return sums / np.where(mass > 0, mass, 1)[:, None], mass


def squared_offsets(points: Matrix, centres: Matrix, codes: Positions) -> Vector:
    """Each point's squared distance from its own centre."""
    squares = np.empty(len(points))
    for block in slices(len(points), 2**13, "Measuring clusters"):
        gaps = points[block] - centres.take(codes[block], axis=0)
        squares[block] = np.einsum("ij,ij->i", gaps, gaps)
    return squares


def small_clusters(points: Matrix, weights: Vector, most: int) -> Positions:
    """Each point's cluster, of at most so many, by k-means on a seeded sample."""
    random = np.random.default_rng(_SEED)
    # Half of the draws go by inertia, so that a small and distant type gets a centre too.
    inertia = weights * np.einsum("ij,ij->i", points, points)
    chance = weights / weights.sum() + inertia / inertia.sum()
    # The points with the smallest of these keys are a weighted sample without replacement
    # (Efraimidis and Spirakis 2006).
    keys = random.exponential(size=len(points)) / chance
    size = min(most * _SAMPLE_PER_CENTRE, len(points))
    drawn = np.argpartition(keys, size - 1)[:size]
    drawn = drawn[np.argsort(keys[drawn])]
    sample = points[drawn]
    stands_for = weights[drawn] / -np.expm1(-chance[drawn] * keys[drawn[-1]])
    centres = sample[:most]
    for _ in range(_TRAINING_ROUNDS):
        codes = _assigned(sample, centres, np.float32)
        centres, mass = centres_of(sample, stands_for, codes, len(centres))
        centres = centres[mass > 0]
    codes = _assigned(points, centres, np.float32)
    return np.asarray(np.cumsum(np.bincount(codes) > 0)[codes] - 1)


def consolidated(points: Matrix, weights: Vector, codes: Positions, count: int) -> Positions:
    """Move points to their nearest centre until none moves, or a cluster would be left empty."""
    with progress("Consolidating") as advance:
        for _ in range(_MOST_CONSOLIDATING_ROUNDS):
            moved = _assigned(points, centres_of(points, weights, codes, count)[0], np.float64)
            if np.array_equal(moved, codes) or not np.bincount(moved, minlength=count).all():
                break
            codes = moved
            advance(1)
    return codes


def _assigned(points: Matrix, centres: Matrix, precision: type[np.floating]) -> Positions:
    """Each point's nearest centre: the one with the least |c|² − 2 x·c, from a single product."""
    terms = np.vstack([-2 * centres.T, np.sum(centres**2, axis=1)]).astype(precision)
    codes, step = (
        np.empty(len(points), np.intp),
        min(2**13, max(16, _DISTANCES_AT_ONCE // len(centres))),
    )
    padded = np.ones((step, len(terms)), precision)
    scores = np.empty((step, len(centres)), precision)
    for block in slices(len(points), step, "Assigning points to centres"):
        size = block.stop - block.start
        padded[:size, :-1] = points[block]
        np.matmul(padded[:size], terms, out=scores[:size]).argmin(axis=1, out=codes[block])
    return codes
