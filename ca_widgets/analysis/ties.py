"""Dimensions of equal inertia, whose axes the data leave free to turn."""

from itertools import pairwise

import numpy as np

from ca_widgets.analysis.centred import Centred
from ca_widgets.analysis.solver import Solution, solve
from ca_widgets.tables.table import BLOCK_CELLS, Matrix, Vector

#: Singular values are equal if they differ by less than this share of the first.
_EQUAL = 1e-11


def decompose(matrix: Centred | Matrix, dimensions: int) -> Solution:
    """The leading dimensions, with tied axes turned in a way that rounding does not decide."""
    rows, columns = matrix.shape
    # In a small table, every dimension is found, so that a tie past the last kept one is seen.
    found = solve(
        matrix, max(dimensions, min(rows, columns) - 1 if rows * columns <= BLOCK_CELLS else 0)
    )
    left, right = found.left, found.right
    for tie in ties(found.singular):
        if tie.start < dimensions:
            turn = _towards_chief_columns(right[:, tie], min(tie.stop, dimensions) - tie.start)
            kept = slice(tie.start, tie.start + turn.shape[1])
            left[:, kept], right[:, kept] = left[:, tie] @ turn, right[:, tie] @ turn
    singular = found.singular[:dimensions]
    return Solution(singular, left[:, :dimensions], right[:, :dimensions], found.total_inertia)


def ties(singular: Vector) -> list[slice]:
    """The runs of two or more equal singular values."""
    drops = np.flatnonzero(singular[:-1] - singular[1:] > _EQUAL * singular[0]) + 1
    edges = [0, *drops.tolist(), len(singular)]
    return [slice(start, stop) for start, stop in pairwise(edges) if stop - start > 1]


def _towards_chief_columns(right: Matrix, count: int) -> Matrix:
    """The sign rule, carried over: each axis points at the column that can contribute most."""
    rest, axes = right.copy(), []
    for _ in range(count):
        reach = np.sum(rest**2, axis=1)
        chief = np.argmax(reach >= reach.max() - 1e-9)
        axes.append(rest[chief] / np.sqrt(reach[chief]))
        rest -= np.outer(rest @ axes[-1], axes[-1])
    return np.column_stack(axes)
