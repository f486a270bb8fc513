"""Test values: how many standard errors a group's mean lies from the centre."""

import numpy as np

from ca_widgets.tables.table import Matrix, Vector


def values_within(
    means: Matrix, share: Vector, size: float, share_of_squares: Vector | None = None
) -> Matrix:
    """For groups that each hold this share of a sample, on coordinates of variance 1.

    With sampling weights, `size` is Kish's, and a group has its own share of the squared weights.
    """
    squares = share if share_of_squares is None else share_of_squares
    variance = (squares * (1 / share - 1) ** 2 + 1 - squares) / (size - 1)
    return np.asarray(means / np.sqrt(variance)[:, None])


def values_outside(means: Matrix, share: Vector, size: float) -> Matrix:
    """The same for groups that are no part of the sample, such as supplementary rows.

    The centre is a mean too, so its error is added to theirs.
    """
    return np.asarray(means * np.sqrt(size * share / (1 + share))[:, None])
