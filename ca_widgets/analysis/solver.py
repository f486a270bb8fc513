"""The one decomposition behind every method."""

from dataclasses import dataclass

import numpy as np

from ca_widgets.analysis.centred import Centred
from ca_widgets.errors import InputError
from ca_widgets.tables.table import Matrix, Vector

#: Standardised residuals are rounded at about 1e-16, so a smaller singular value is no dimension.
ZERO = 1e-12


@dataclass(frozen=True, eq=False)
class Solution:
    """Leading singular values and orthonormal vectors, under the sign rule."""

    singular: Vector
    left: Matrix
    right: Matrix


def solve(matrix: Centred | Matrix, dimensions: int) -> Solution:
    """At most this many leading dimensions, without those that hold no inertia."""
    dense = matrix if isinstance(matrix, np.ndarray) else matrix.dense()
    left, singular, right = np.linalg.svd(dense, full_matrices=False)
    kept = min(dimensions, int(np.sum(singular > ZERO)))
    if kept == 0:
        raise InputError(
            "The table has no association: every row has the same profile, so there is nothing "
            "to map. Check that it holds observed counts, not expected ones."
        )
    return oriented(Solution(singular[:kept], left[:, :kept], right[:kept].T))


def oriented(solution: Solution) -> Solution:
    flip = signs(solution.right)
    return Solution(solution.singular, solution.left * flip, solution.right * flip)


def signs(right: Matrix) -> Vector:
    """±1 for each dimension, to make its largest contributor positive; among ties, the first."""
    contribution = right**2
    first = np.argmax(contribution >= contribution.max(axis=0) - 1e-9, axis=0)
    return np.asarray(np.sign(right[first, np.arange(right.shape[1])]))
