"""The figures of a canonical analysis's sites that are computed only when asked for."""

import numpy as np
import pandas as pd

from ca_widgets.analysis.dimensions import by_dimension
from ca_widgets.analysis.solver import Centred, Solution
from ca_widgets.tables.table import Matrix, Vector


def site_distances(explained: Matrix, basis: Matrix, mass: Vector) -> Vector:
    """The squared distance of each site's fitted profile from the average profile."""
    # A triangular factor gives the fitted rows their lengths without forming them.
    triangle = np.asarray(np.linalg.qr(explained.T, mode="r"))
    return np.asarray(np.sum((basis @ triangle.T) ** 2, axis=1) / mass)


def weighted_averages(
    residuals: Centred, solution: Solution, sites: pd.Index, conditions: Matrix | None = None
) -> pd.DataFrame:
    """Each site at the mean of its species, on the scale of the standard coordinates.

    What the `conditions`, which are orthonormal columns, explain of those means is removed.
    """
    scores = residuals @ solution.right
    if conditions is not None:
        scores -= conditions @ (conditions.T @ scores)
    principal = scores / residuals.left_centre[:, None]
    return by_dimension(principal / solution.singular, sites)
