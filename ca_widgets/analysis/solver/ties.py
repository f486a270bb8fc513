"""Dimensions of equal inertia, whose axes the data leave free to turn."""

from itertools import pairwise

import numpy as np

from ca_widgets.analysis.solver.centred import Centred
from ca_widgets.analysis.solver.paths import Solution, solve
from ca_widgets.tables.table import BLOCK_CELLS, Matrix, Vector

#: Singular values are equal if they differ by less than this share of the first.
_TIE_TOLERANCE = 1e-11


def decompose(matrix: Centred | Matrix, dimensions: int) -> Solution:
    """The leading dimensions, with tied axes turned in a way that rounding does not decide."""
    rows, columns = matrix.shape
    sought = dimensions
    if rows * columns <= BLOCK_CELLS:
        # In a small table every dimension is found, so that a tie past the last kept one is seen.
        sought = max(dimensions, min(rows, columns) - 1)
    found = solve(matrix, sought)
    left, right = found.left, found.right
    for tie in tied_runs(found.singular):
        if tie.start < dimensions:
            turn = _towards_largest_contributors(
                right[:, tie], min(tie.stop, dimensions) - tie.start
            )
            kept = slice(tie.start, tie.start + turn.shape[1])
            left[:, kept], right[:, kept] = left[:, tie] @ turn, right[:, tie] @ turn
    singular = found.singular[:dimensions]
    return Solution(singular, left[:, :dimensions], right[:, :dimensions], found.total_inertia)


def tied_runs(singular: Vector) -> list[slice]:
    """The runs of two or more equal singular values."""
    drops = np.flatnonzero(singular[:-1] - singular[1:] > _TIE_TOLERANCE * singular[0]) + 1
    edges = [0, *drops.tolist(), len(singular)]
    return [slice(start, stop) for start, stop in pairwise(edges) if stop - start > 1]


def _towards_largest_contributors(right: Matrix, count: int) -> Matrix:
    """A rotation of tied axes: each in turn points at the column that can contribute most to it.

    For a single axis, this is the sign rule.
    """
    rest, axes = right.copy(), []
    for _ in range(count):
        contribution = np.sum(rest**2, axis=1)
        largest = np.argmax(contribution >= contribution.max() - 1e-9)
        axes.append(rest[largest] / np.sqrt(contribution[largest]))
        rest -= np.outer(rest @ axes[-1], axes[-1])
    return np.column_stack(axes)
