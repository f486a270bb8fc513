"""Ward's tree of weighted points, in memory that grows only as their number does.

Merging two clusters never brings the result nearer to a third than the nearer of the two was. So
any two that are each other's nearest can be merged at once, and a cluster's last known loss bounds
its present one from below. A nearest-neighbour chain rests on the same facts, but merges one pair
at a time, which is slow from Python.
"""

from dataclasses import dataclass

import numpy as np

from ca_widgets.tables.progress import progress
from ca_widgets.tables.table import Matrix, Positions, Vector

#: Figures within this factor are tied, and the earlier point wins, so rounding decides nothing.
_TIED = 1 + 1e-9
_DISTANCES_AT_ONCE = 2**16


@dataclass(frozen=True, eq=False)
class Tree:
    """A hierarchy, read from the top: cluster k splits from `parents[k]`, which is the heavier.

    So a cluster keeps its number as the cut is lowered. Numbers start from 0.
    """

    #: Each point's cluster when every split is made.
    leaves: Positions
    #: Cluster 0 is the root and splits from nothing, so `parents[0]` and `gains[0]` are unused.
    parents: Positions
    gains: Vector

    def cut(self, count: int) -> Positions:
        """Each point's cluster, out of so many."""
        home = list(range(count))
        for parent in self.parents[count:].tolist():
            home.append(home[parent])
        return np.array(home)[self.leaves]

    def top(self, count: int) -> "Tree":
        """The tree of at most so many clusters."""
        count = min(count, len(self.parents))
        return Tree(self.cut(count), self.parents[:count], self.gains[:count])


def ward(points: Matrix, weights: Vector) -> Tree:
    """The tree of two or more distinct points."""
    count = len(points)
    centres, mass, names = points.copy(), weights.copy(), np.arange(count)
    # Where `nearest` is −1, the neighbour is unknown and `loss` is only a lower bound.
    nearest, loss, height = np.full(count, -1), np.zeros(count), np.zeros(count)
    merges = []
    with progress("Merging clusters", count - 1) as advance:
        while len(mass) > 1:
            # Look up only the clusters with a low bound. Many heavy clusters share one light
            # neighbour, and looking them all up again after each of its merges would be slow.
            due = np.flatnonzero((nearest < 0) & (loss <= np.median(loss) * _TIED))
            nearest[due], loss[due] = _nearest(centres, mass, due)
            first = np.flatnonzero(nearest > np.arange(len(mass)))
            first = first[nearest[nearest[first]] == first]
            if not len(first):
                if len(due):
                    continue
                first = np.array([np.argmax(loss <= loss.min() * _TIED)])  # A circle of ties.
            second = nearest[first]
            swap = mass[second] > mass[first] * _TIED
            kept, gone = np.where(swap, second, first), np.where(swap, first, second)
            share = mass[gone] / (mass[kept] + mass[gone])
            step = centres[gone] - centres[kept]
            gain = share * mass[kept] * np.sum(step**2, axis=1)
            height[kept] = np.maximum.reduce([gain, height[kept], height[gone]])
            merges.append((names[kept], names[gone], gain, height[kept]))
            centres[kept] += share[:, None] * step
            mass[kept] += mass[gone]

            left = np.delete(np.arange(len(mass)), gone)
            renumbered = np.full(len(mass) + 1, -1)
            renumbered[left] = np.arange(len(left))
            renumbered[kept] = nearest[kept] = -1
            centres, mass, names = centres[left], mass[left], names[left]
            loss, height = loss[left], height[left]
            nearest = renumbered[nearest[left]]
            advance(len(gone))
    return _from_the_top(*map(np.concatenate, zip(*merges, strict=True)))


def _nearest(centres: Matrix, mass: Vector, asked: Positions) -> tuple[Positions, Vector]:
    """For some clusters, the one whose merging loses least, and that loss."""
    from scipy.spatial.distance import cdist  # Slow to import.

    nearest, least, inverse = np.empty_like(asked), np.empty(len(asked)), 1 / mass
    step = max(4, _DISTANCES_AT_ONCE // len(mass))
    for start in range(0, len(asked), step):
        block = slice(start, start + step)
        own = asked[block]
        losses = cdist(centres[own], centres, "sqeuclidean")
        losses /= inverse[own, None] + inverse
        losses[np.arange(len(own)), own] = np.inf
        least[block] = losses.min(axis=1)
        nearest[block] = np.argmax(losses <= least[block, None] * _TIED, axis=1)
    return nearest, least


def _from_the_top(kept: Positions, gone: Positions, gains: Vector, heights: Vector) -> Tree:
    # Among equal heights the later merge is the higher, which keeps a parent above its children.
    order = np.argsort(heights)
    rises = np.append(0, heights[order[1:]] > heights[order[:-1]] * _TIED)
    order = order[np.lexsort((order, np.cumsum(rises)))][::-1]
    numbers = np.zeros(len(order) + 1, dtype=np.intp)
    numbers[gone[order]] = np.arange(1, len(numbers))
    return Tree(numbers, np.append(0, numbers[kept[order]]), np.append(0, gains[order]))
