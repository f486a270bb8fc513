"""The leading dimensions of a large matrix S, by block Lanczos on S'S with thick restarts.

SciPy's ARPACK works on one vector, so it can pass over a copy of a repeated eigenvalue, and tables
have those: every block of a disconnected table adds an eigenvalue of 1. A block of b vectors finds
up to b copies. Two are enough to notice a tie, and only then is a wider block paid for.

Vectors are rows here, which is the quicker layout for every product.
"""

from collections.abc import Callable
from itertools import count
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ca_widgets.analysis.solver.centred import LEAST_SINGULAR, Centred
from ca_widgets.tables.progress import progress
from ca_widgets.tables.table import Matrix, Vector

#: Gives this many vectors to start from.
Probes: TypeAlias = Callable[[int], Matrix]

#: A vector has converged when its residual is below this share of its eigenvalue.
_TOLERANCE = 1e-11
#: Eigenvalues below this share of the largest are sought again, once the larger are set aside.
_LEAST_RELIABLE_SHARE = 1e-4
#: How far rounding moves a singular value.
_ROUNDING = 1e-15


class _TooSlowError(Exception):
    """The allowance of products is spent."""


def probes(number: int, length: int) -> Matrix:
    """Fixed vectors in no special direction. Asking for more leaves the first ones the same."""
    # NumPy promises a stable stream for the raw bits, but not for its distributions.
    return np.asarray(np.random.PCG64(0).random_raw((number, length)) / 2**63 - 1)


def tied(singular: Vector, value: float, share: float = 1e-10) -> NDArray[np.bool_]:
    """Which singular values equal this one, to within a share of it."""
    return np.abs(singular - value) <= share * value + _ROUNDING


def by_lanczos(
    matrix: Centred, dimensions: int, starts: Probes, most_products: int | None
) -> tuple[Vector, Matrix] | None:
    """Singular values and right vectors; `None` if they take more than `most_products`."""
    done = 0

    def product(vectors: Matrix) -> Matrix:
        nonlocal done
        done += len(vectors)
        if most_products is not None and done > most_products:
            raise _TooSlowError
        advance(len(vectors))
        return matrix.gram_product(vectors)

    with progress("Finding the dimensions") as advance:
        try:
            singular, vectors = _in_stages(product, starts(min(2, dimensions)), dimensions)
            # A tie among the leading values may have more copies than a block of two can find.
            # A tie between the last two is harmless: a third copy would not be kept.
            copies = [tied(singular, value, 1e-7).sum() for value in singular[: dimensions - 2]]
            if dimensions > 2 and max(copies, default=0) > 1:
                singular, vectors = _in_stages(product, starts(dimensions), dimensions)
        except _TooSlowError:
            return None
    return singular, vectors.T


def _in_stages(
    product: Callable[[Matrix], Matrix], start: Matrix, dimensions: int
) -> tuple[Vector, Matrix]:
    """Find the largest dimensions, set them aside, and repeat until there are enough."""
    singular, found = np.empty(0), start[:0]
    while len(singular) < dimensions:
        more, vectors = _iterate(product, start, found, dimensions - len(singular))
        if not len(more):
            break
        singular, found = np.append(singular, more), np.vstack([found, vectors])
    return singular, found


def _iterate(
    product: Callable[[Matrix], Matrix], start: Matrix, found: Matrix, wanted: int
) -> tuple[Vector, Matrix]:
    """The leading dimensions at right angles to those found, as far as they can be trusted."""
    aside = len(found)
    width, length = start.shape
    # The basis grows to `room` vectors, and then restarts from the best of them.
    room = min(max(100, 6 * wanted + 8 * width), length - aside - width)
    whole = np.empty((aside + room + width, length))
    whole[:aside] = found
    basis = whole[aside:]
    spare = np.random.default_rng(0)
    basis[:width] = _orthonormal(start, found, spare)
    projected, size = np.zeros((room, room)), 0
    for step in count(1):
        block, size = slice(size, size + width), size + width
        image = product(basis[block])
        overlap = image @ whole[: aside + size].T
        projected[block, :size] = overlap[:, aside:]
        rest = image - overlap @ whole[: aside + size]
        following = basis[size : size + width]
        following[:] = _orthonormal(rest, whole[: aside + size], spare)
        full = size + width > room
        # Once the small problem costs as much as a product, it is solved less often.
        if size < wanted or (size > 40 and step % 2 and not full):
            continue

        values, turn = np.linalg.eigh(projected[:size, :size])
        values, turn = np.maximum(values[::-1], 0), turn.T[::-1]
        residuals = turn[:, block] @ (rest @ following.T)
        singular = np.sqrt(values)
        enough = _TOLERANCE * values + _ROUNDING * singular
        settled = np.linalg.norm(residuals, axis=1) <= enough
        if step > 1 and singular[0] <= LEAST_SINGULAR / 10:
            return singular[:0], found[:0]
        kept = _count_reliable(singular, wanted)
        if settled[:kept].all():
            # Adding the residual is one more product for free. It clears what is left of the probes
            # from points of tiny mass, whose coordinates would magnify it.
            polish = residuals[:kept] / values[:kept, None] @ following
            return singular[:kept], turn[:kept] @ basis[:size] + polish
        if full:
            size, last = max(wanted + width, room // 3), following.copy()
            basis[:size] = turn[:size] @ basis[: turn.shape[1]]
            basis[size : size + width] = last
            projected[:] = 0
            projected[:size, :size] = np.diag(values[:size])
    raise AssertionError


def _count_reliable(singular: Vector, wanted: int) -> int:
    """How many to keep: those wanted and not too small, with any that tie with the last."""
    kept = max(1, int(np.sum(singular[:wanted] ** 2 > _LEAST_RELIABLE_SHARE * singular[0] ** 2)))
    return int(np.flatnonzero(tied(singular, singular[kept - 1]))[-1]) + 1


def _orthonormal(vectors: Matrix, basis: Matrix, spare: np.random.Generator) -> Matrix:
    """Unit vectors at right angles to a basis and to each other, which span these with it."""
    units = np.empty_like(vectors)
    for position, vector in enumerate(vectors):
        before = np.linalg.norm(vector)
        while True:
            vector = vector - basis @ vector @ basis - units[:position] @ vector @ units[:position]
            after = np.linalg.norm(vector)
            # A vector that has lost much of its length is largely rounding error: clean it again.
            if after > 0.7 * before:
                break
            if after < 1e-100:
                vector = spare.standard_normal(len(vector))
            before = np.linalg.norm(vector)
        units[position] = vector / after
    return units
