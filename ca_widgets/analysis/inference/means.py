"""Test values: how many standard errors a group's mean lies from the centre."""

import numpy as np

from ca_widgets.tables.table import Matrix, Vector


def values_within(means: Matrix, share: Vector, size: float) -> Matrix:
    """For groups that each hold this share of a sample, on coordinates of variance 1."""
    return np.asarray(means * np.sqrt(share * (size - 1) / (1 - share))[:, None])


def values_outside(means: Matrix, share: Vector, size: float) -> Matrix:
    """The same for groups that are no part of the sample, such as supplementary rows."""
    return np.asarray(means * np.sqrt(share * size)[:, None])
