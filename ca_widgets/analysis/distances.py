"""The distances between every pair of profiles."""

from typing import Any

import numpy as np

from ca_widgets.tables.progress import slices
from ca_widgets.tables.table import Matrix, Values, Vector

_BLOCK_CELLS = 2**20


def pairwise(profiles: Values, metric: Vector) -> Matrix:
    """Euclidean distances between rows, with each column's squared difference weighted."""
    if isinstance(profiles, np.ndarray):
        from scipy.spatial.distance import pdist, squareform

        return np.asarray(squareform(pdist(profiles * np.sqrt(metric))))

    points: Any = profiles.copy()
    points.data *= np.sqrt(metric)[points.indices]
    count, across, lengths = points.shape[0], points.T.tocsr(), points.power(2).sum(axis=1)
    squares = np.empty((count, count))
    for rows in slices(count, _BLOCK_CELLS // count, "Measuring distances"):
        both = lengths[rows, None] + lengths
        block = both - 2 * (points[rows] @ across).toarray()
        # For profiles that nearly coincide, that difference cancels, so they are subtracted first.
        close = np.argwhere(block < 1e-4 * both)
        for pairs in np.array_split(close, 1 + len(close) * points.nnz // count // _BLOCK_CELLS):
            i, j = pairs.T
            block[i, j] = (points[i + rows.start] - points[j]).power(2).sum(axis=1)
        squares[rows] = block
    return np.sqrt(squares, out=squares)
