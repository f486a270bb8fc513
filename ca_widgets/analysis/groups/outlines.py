"""Where groups lie on a map, and how far they spread.

Each function takes the coordinates as drawn, so its figures follow any scaling or revision, and
each point's group as a code, with −1 for none.
"""

import numpy as np

from ca_widgets.analysis.groups.kmeans import centres_of
from ca_widgets.analysis.inference.ellipses import ellipse_axes
from ca_widgets.survey.variables import Codes
from ca_widgets.tables.table import Matrix, Vector

#: The share of a normal cloud that lies within two standard deviations, in a plane.
CONCENTRATION = 1 - float(np.exp(-2))


def mean_points(points: Matrix, mass: Vector, codes: Codes, count: int) -> Matrix:
    """Groups × dimensions; NaN for a group with no mass."""
    centres, total = centres_of(points, mass, codes.astype(np.intp) + 1, count + 1)
    return np.where(total[1:, None] > 0, centres[1:], np.nan)


def concentration_ellipses(points: Matrix, mass: Vector, codes: Codes, count: int) -> Matrix:
    """For points in a plane, each group's x, y, semi-major axis, semi-minor axis and angle.

    The angle is in degrees anticlockwise. They show spread, and are no confidence regions.
    """
    centres = mean_points(points, mass, codes, count)
    offsets = points - np.nan_to_num(centres)[codes]
    products = (offsets[:, :, None] * offsets[:, None, :]).reshape(-1, 4)
    covariances = mean_points(products, mass, codes, count).reshape(-1, 2, 2)
    return np.column_stack([centres, *ellipse_axes(covariances, CONCENTRATION)])


def hulls(points: Matrix, codes: Codes, count: int) -> list[Matrix]:
    """For points in a plane, each group's corners anticlockwise; two if they lie on a line."""
    return [_hull(points[codes == code]) for code in range(count)]


def _hull(points: Matrix) -> Matrix:
    from scipy.spatial import ConvexHull, QhullError  # Slow to import.

    if len(points) < 2:
        return points
    try:
        return np.asarray(points[ConvexHull(points).vertices])
    except QhullError:
        along = points[:, np.argmax(np.ptp(points, axis=0))]
        return np.asarray(points[np.unique([along.argmin(), along.argmax()])])
