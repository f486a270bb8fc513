"""Profiles of three parts as points of a plane.

js/src/teaching/triangle/geometry.ts does the same in the browser.
"""

from dataclasses import dataclass

import numpy as np

from ca_widgets.tables.table import Matrix, Vector


@dataclass(frozen=True, eq=False)
class Geometry:
    """The three corners and the rows, with the average profile at the origin."""

    corners: Matrix
    points: Matrix
    mass: Vector

    def captured(self, angle: float) -> float:
        """The mass-weighted sum of the squared positions along an axis through the origin."""
        return float(self.mass @ (self.points @ direction(angle)) ** 2)


def direction(angle: float) -> Vector:
    return np.array([np.cos(np.radians(angle)), np.sin(np.radians(angle))])


def geometry_of(profiles: Matrix, mass: Vector, stretch: float) -> Geometry:
    """The plane in which a squared difference in column j counts 1 / c_j ** stretch times.

    The first corner is on the left, the second level with it on the right, and the third above.
    """
    average = mass @ profiles
    first, second, third = average**-stretch
    # The side between two corners has a squared length of the sum of their weights.
    base = np.sqrt(first + second)
    height = np.sqrt(third + first * second / (first + second))
    corners = np.array([[0, 0], [base, 0], [first / base, height]])
    corners -= average @ corners
    return Geometry(corners, profiles @ corners, mass)
