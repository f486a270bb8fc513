"""Test values: how many standard errors a group's mean lies from the centre."""

from typing import Any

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


def design_effect(part: Any, part_squares: Any, total: Any, total_squares: Any) -> Any:
    """How much noisier a part's contrast with the rest is than Kish's effective size makes it.

    The arguments are Σw and Σw², of the part and of the whole. The smaller side counts for more.
    """
    share = part / total
    spread = np.asarray(part * (1 - share) * total_squares / total)
    own = part_squares * (1 - share) ** 2 + (total_squares - part_squares) * share**2
    return np.divide(own, spread, out=np.ones(np.shape(own)), where=spread > 1e-12 * total_squares)
