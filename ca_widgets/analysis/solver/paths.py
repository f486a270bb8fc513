"""The leading dimensions of a matrix, by the quickest path for its shape.

Each path for a large table finds the leading vectors of one side. The singular values and the other
side then come from the table itself, which restores the digits that working with squares has lost.
"""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ca_widgets.analysis.solver.centred import LEAST_SINGULAR, Centred
from ca_widgets.analysis.solver.gram import by_gram, by_triangle
from ca_widgets.analysis.solver.lanczos import Probes, by_lanczos, probes, tied
from ca_widgets.errors import InputError
from ca_widgets.tables.memory import require_memory
from ca_widgets.tables.table import BLOCK_CELLS, Matrix, Vector

#: Up to this many points on the short side, the Gram matrix is quicker than Lanczos.
_GRAM_QUICKER_DENSE, _GRAM_QUICKER_SPARSE = 400, 100
#: Up to this many, the Gram matrix takes over if Lanczos turns out to be slow.
_GRAM_AFFORDABLE = 5000


@dataclass(frozen=True, eq=False)
class Solution:
    """Leading singular values and orthonormal vectors, under the sign rule."""

    singular: Vector
    left: Matrix
    right: Matrix
    #: The inertia of all the dimensions, if the path found them all.
    total_inertia: float | None = None

    @property
    def T(self) -> "Solution":
        return replace(self, left=self.right, right=self.left)


def solve(matrix: Centred | Matrix, dimensions: int) -> Solution:
    """At most this many leading dimensions, without those that hold no inertia."""
    if isinstance(matrix, np.ndarray):
        matrix = Centred.of(matrix)
    rows, columns = matrix.shape
    if rows * columns <= BLOCK_CELLS:
        left, singular, right = np.linalg.svd(matrix.dense(), full_matrices=False)
        kept = _kept(singular, dimensions)
        total = float(singular @ singular)
        return oriented(Solution(singular[:kept], left[:, :kept], right[:kept].T, total))

    tall = matrix if rows >= columns else matrix.T
    require_memory(
        4 * dimensions * max(rows, columns) + 8 * dimensions * min(rows, columns),
        f"Finding {dimensions:,} dimensions of {rows:,} × {columns:,} cells",
        "Ask for fewer dimensions.",
    )
    solution = _solve_by_lanczos(tall, dimensions) or _solve_by_factoring(tall, dimensions)
    return oriented(solution if tall is matrix else solution.T)


def _solve_by_lanczos(tall: Centred, dimensions: int) -> Solution | None:
    """`None` if the Gram matrix is the quicker way."""
    short = tall.shape[1]
    gram_quicker = _GRAM_QUICKER_SPARSE if tall.is_sparse else _GRAM_QUICKER_DENSE
    if short <= max(gram_quicker, 16 * dimensions):
        return None
    most_products = None
    if short <= _GRAM_AFFORDABLE:
        # After this many products, the Gram matrix would have cost no more.
        most_products = short // 4 + short**3 // (16 * tall.stored)
    # A dense table is quickest to read in the order in which it is stored.
    transposed = isinstance(tall.values, np.ndarray) and np.isfortran(tall.values)
    matrix = tall.T if transposed else tall

    def starts(number: int) -> Matrix:
        found = probes(number, short)
        return np.array([tall @ probe for probe in found]) if transposed else found

    if (found := by_lanczos(matrix, dimensions, starts, most_products)) is None:
        return None
    solution = _completed(matrix, _leading(*found, dimensions, starts))
    return solution.T if transposed else solution


def _solve_by_factoring(tall: Centred, dimensions: int) -> Solution:
    """From the Gram matrix, or from a QR factor if the Gram matrix has too few digits."""
    short = tall.shape[1]
    require_memory(
        12 * short**2,
        f"Finding {dimensions:,} of {short:,} dimensions",
        "Ask for fewer dimensions.",
    )
    singular, vectors = by_gram(tall, dimensions) or by_triangle(tall)
    leading = _leading(singular, vectors, dimensions, partial(probes, length=short))
    return replace(_completed(tall, leading), total_inertia=float(singular @ singular))


def _kept(singular: Vector, dimensions: int) -> int:
    kept = min(dimensions, int(np.count_nonzero(singular > LEAST_SINGULAR)))
    if kept == 0:
        raise InputError(
            "The table has no association: every row has the same profile, so there is nothing "
            "to map. Check that it holds observed counts, not expected ones.",
            kind="no association",
        )
    return kept


def _leading(singular: Vector, vectors: Matrix, dimensions: int, starts: Probes) -> Matrix:
    """The first vectors. If the cut falls inside a tie, every path keeps the same part of it.

    That part is the projection of the probes on the tied space. Lanczos starts from the probes,
    so it finds their projection even when the tie is too large to find whole.
    """
    kept = _kept(singular, dimensions)
    tie = np.flatnonzero(tied(singular, singular[kept - 1]))
    if tie[-1] < kept:
        return vectors[:, :kept]
    space = vectors[:, tie]
    turn = np.linalg.qr((starts(kept - tie[0]) @ space).T).Q
    return np.hstack([vectors[:, : tie[0]], space @ turn])


def _completed(matrix: Centred, right: Matrix) -> Solution:
    """The singular values and left vectors that go with these right vectors."""
    scores = (matrix @ right).T
    products = scores @ scores.T
    lengths = np.sqrt(products.diagonal())
    # Rounding leaves a trace of the large dimensions in the small ones; Gram–Schmidt removes it.
    triangle = np.linalg.cholesky(products / np.outer(lengths, lengths))
    left = (np.linalg.inv(triangle) / lengths) @ scores
    return Solution(np.minimum.accumulate(lengths * triangle.diagonal()), left.T, right)


def oriented(solution: Solution) -> Solution:
    """Apply the sign rule, so that every path and every machine gives the same axes."""
    flip = _signs(solution.right)
    return replace(solution, left=solution.left * flip, right=solution.right * flip)


def _signs(right: Matrix) -> Vector:
    """±1 for each dimension, to make its largest contributor positive; among ties, the first."""
    contribution = right**2
    first = np.argmax(contribution >= contribution.max(axis=0) - 1e-9, axis=0)
    return np.asarray(np.sign(right[first, np.arange(right.shape[1])]))
