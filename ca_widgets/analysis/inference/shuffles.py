"""Shuffles of sites that stay fair when the sites' totals differ.

How noisy a site's profile is depends on its total, so a constraint that follows the totals would
seem to explain that noise. Two things prevent it: sites are shuffled only among those of similar
totals, and each shuffle's inertia is divided by the noise of the sites on which it leans.
"""

import numpy as np

from ca_widgets.tables.table import Matrix, Positions, Vector

_LEAST_BLOCK = 4
#: Totals within this ratio count as alike, so a block takes them all.
_ALIKE = 4


def blocks_of(totals: Vector) -> Positions:
    """Each site's block, numbered from the smallest totals up. Equal totals share a block."""
    ranked = np.sort(totals)
    starts = [0]
    while starts[-1] + 2 * _LEAST_BLOCK <= len(ranked):
        first = starts[-1]
        largest = max(ranked[first] * _ALIKE, ranked[first + _LEAST_BLOCK - 1])
        end = int(np.searchsorted(ranked, largest * (1 + 1e-9), side="right"))
        if len(ranked) - end < _LEAST_BLOCK:
            break
        starts.append(end)
    return np.searchsorted(ranked[starts], totals, side="right") - 1


def shuffled_within(blocks: Positions, count: int, random: np.random.Generator) -> Positions:
    """So many orders of the sites, one a row, in which each site stays within its block."""
    orders = np.empty((count, len(blocks)), dtype=np.intp)
    keys = blocks + random.random(orders.shape)
    orders[:, np.argsort(blocks, kind="stable")] = np.argsort(keys, axis=1)
    return orders


def noise_of(inertias: Vector, mass: Vector) -> Vector:
    """Each site's inertia about the profile of the other sites, since it pulls the average."""
    return inertias / (1 - mass) ** 2


def studentised(explained: Vector, leverages: Matrix, noise: Vector) -> Vector:
    """The inertia that each shuffle explains, over what its sites' noise alone would give it.

    `leverages` is shuffles × sites: the squares of a shuffle's orthonormal basis, summed by site.
    """
    return np.asarray(explained / np.maximum(leverages @ noise, np.finfo(float).tiny))
