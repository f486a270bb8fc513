"""Every dimension of a tall matrix, from a square one the size of its short side."""

from typing import Any

import numpy as np

from ca_widgets.analysis.solver.centred import THREADED_CELLS, Centred
from ca_widgets.tables.table import Matrix, Vector

#: The Gram matrix is rounded at 1e-16 of its uncentred size. An eigenvalue below this share of
#: that size has too few correct digits.
_LEAST_RELIABLE_SHARE = 1e-5


def by_gram(tall: Centred, dimensions: int) -> tuple[Vector, Matrix] | None:
    """Singular values and right vectors; `None` if one of those wanted is too small to trust."""
    gram, cross = _uncentred(tall)
    centre = tall.right_centre
    weight = tall.left_centre @ tall.left_centre
    shift = np.outer(cross - weight / 2 * centre, centre)
    eigenvalues, vectors = np.linalg.eigh(gram - shift - shift.T)
    size = max(eigenvalues[-1], weight * (centre @ centre))
    if not eigenvalues[-min(dimensions, len(centre))] > _LEAST_RELIABLE_SHARE * size:
        return None
    return np.sqrt(np.maximum(eigenvalues[::-1], 0)), vectors[:, ::-1]


def _uncentred(tall: Centred) -> tuple[Matrix, Vector]:
    """A'A and A' · left_centre, where A is the table scaled but not centred."""
    short = tall.shape[1]
    gram, cross = np.zeros((short, short)), np.zeros(short)
    if tall.is_sparse:
        from scipy.sparse import diags_array

        scaled: Any = diags_array(tall.left) @ tall.values
        gram, cross = (scaled.T @ scaled).toarray(), tall.left_centre @ scaled
    else:
        for rows in tall.slices(least=max(4 * short, THREADED_CELLS // short)):
            block: Any = tall.values[rows] * tall.left[rows, None]
            gram += block.T @ block
            cross += tall.left_centre[rows] @ block
    return gram * tall.right * tall.right[:, None], cross * tall.right


def by_triangle(tall: Centred) -> tuple[Vector, Matrix]:
    """Singular values and right vectors, from a QR factor built a block at a time.

    This is slower than the Gram matrix, and as exact as a direct SVD.
    """
    short = tall.shape[1]
    triangle = np.empty((0, short))
    for block in tall.blocks(least=2 * short):
        triangle = np.asarray(np.linalg.qr(np.vstack([triangle, block]), mode="r"))
    _, singular, right = np.linalg.svd(triangle)
    return singular, right.T
