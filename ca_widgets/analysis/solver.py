"""The one decomposition behind every method."""

from dataclasses import dataclass

import numpy as np

from ca_widgets.errors import InputError
from ca_widgets.tables.table import Matrix, Table, Values, Vector

#: Standardised residuals are rounded at about 1e-16, so a smaller singular value is no dimension.
ZERO = 1e-12


@dataclass(frozen=True, eq=False)
class Centred:
    """The matrix diag(left) · values · diag(right) − outer(left_centre, right_centre), unformed."""

    values: Values
    left: Vector
    right: Vector
    left_centre: Vector
    right_centre: Vector

    def dense(self) -> Matrix:
        values = self.values if isinstance(self.values, np.ndarray) else self.values.toarray()
        scaled = self.left[:, None] * values * self.right
        return np.asarray(scaled - np.outer(self.left_centre, self.right_centre))

    def sums_of_squares(self) -> tuple[Vector, Vector]:
        """Along each row and along each column."""
        squares = self.dense() ** 2
        return squares.sum(axis=1), squares.sum(axis=0)


@dataclass(frozen=True, eq=False)
class Solution:
    """Leading singular values and orthonormal vectors, under the sign rule."""

    singular: Vector
    left: Matrix
    right: Matrix


def standardised_residuals(table: Table) -> Centred:
    """Dr^-½ (P − rc') Dc^-½."""
    rows, columns = np.sqrt(table.row_sums), np.sqrt(table.column_sums)
    root = np.sqrt(table.total)
    return Centred(table.values, 1 / rows, 1 / columns, rows / root, columns / root)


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
    flip = signs(right[:kept].T)
    return Solution(singular[:kept], left[:, :kept] * flip, right[:kept].T * flip)


def signs(right: Matrix) -> Vector:
    """±1 for each dimension, to make its largest contributor positive; among ties, the first."""
    contribution = right**2
    first = np.argmax(contribution >= contribution.max(axis=0) - 1e-9, axis=0)
    return np.asarray(np.sign(right[first, np.arange(right.shape[1])]))
