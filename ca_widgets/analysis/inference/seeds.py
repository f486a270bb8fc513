"""What every simulation shares: its seed, and a p-value from no more draws than it needs."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from ca_widgets.errors import whole_number
from ca_widgets.tables.table import Matrix, Vector

#: A whole number gives the same draws each time, and `None` fresh ones.
Seed: TypeAlias = "int | np.random.Generator | None"

#: Once this many draws have passed the observed figure, more would not change the verdict.
_ENOUGH_EXTREMES = 30
_FIRST_BATCH = 60


def generator_of(seed: Seed) -> np.random.Generator:
    given = seed is None or isinstance(seed, np.random.Generator)
    return np.random.default_rng(seed if given else whole_number("seed", seed, 0))


def draws_until_clear(
    draw: Callable[[int], Matrix], observed: float, most: int, largest_batch: int
) -> Matrix:
    """Up to `most` draws, one a row, and fewer if their first figure often passes the observed."""
    batches: list[Matrix] = []
    count = extremes = 0
    while count < most and extremes < max(_ENOUGH_EXTREMES, 0.15 * count):
        batch = draw(max(1, min(max(_FIRST_BATCH, count), largest_batch, most - count)))
        batches.append(batch)
        count, extremes = count + len(batch), extremes + int(np.sum(batch[:, 0] > observed))
    return np.concatenate(batches)


def mid_p(draws: Matrix, observed: Vector | float) -> Vector:
    """The p-value of each figure. A tie counts as half, or a tiny table would seldom reject."""
    ties = np.isclose(draws, observed, rtol=1e-9, atol=0)
    above = np.sum((draws > observed) & ~ties, axis=0)
    return np.asarray((1 + above + ties.sum(axis=0) / 2) / (len(draws) + 1))
