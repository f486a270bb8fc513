"""The test of a dimension that comes after real ones."""

from functools import partial

import numpy as np

import ca_widgets as caw
from ca_widgets.tables.table import Matrix, Vector
from calibration import populations
from calibration.case import Case
from calibration.populations import Weighting, cell_shares, even, zipf


def _blocks(rows: Vector, columns: Vector, shares: tuple[float, ...], effect: float) -> Matrix:
    """Blocks with these shares of the counts, and a little between them: one dimension fewer.

    The effect is a further dimension, within the first block.
    """
    blocks = np.kron(np.diag(shares), cell_shares(rows, columns))
    blocks[: len(rows), : len(columns)] = shares[0] * cell_shares(rows, columns, effect)
    return 0.98 * blocks + 0.02 * np.outer(blocks.sum(axis=1), blocks.sum(axis=0))


def _gradient(rows: Vector, columns: Vector, strength: float, effect: float) -> Matrix:
    """One smooth dimension. The effect is a second."""
    slopes = [np.linspace(-1, 1, len(shares)) for shares in (rows, columns)]
    centred = [
        np.tanh(3 * (slope - shares @ slope))
        for slope, shares in zip(slopes, (rows, columns), strict=True)
    ]
    shares = cell_shares(rows, columns, effect) * (1 + strength * np.outer(*centred))
    return shares / shares.sum()


def _trial(
    population: partial[Matrix],
    size: int,
    random: np.random.Generator,
    effect: float,
    dimension: int = 2,
    weighting: Weighting | None = None,
) -> float:
    shares = population(effect)
    if weighting:
        table = populations.weighted_table(random, shares, size, weighting)
    else:
        table = populations.counts(random, shares, size)
    return caw.ca(table, dimension).dimension_tests["p-value"].get(dimension, np.nan)


def _presences(random: np.random.Generator, effect: float) -> float:
    chances = np.kron([[0.6, 0.1], [0.1, 0.6]], np.ones((4, 5)))
    return caw.ca(populations.presences(random, chances)).dimension_tests["p-value"][2]


_case = partial(Case, "`ca`: a later dimension")
_TENTH = (0.9, 0.1)
_block = partial(_blocks, even(4), even(3), _TENTH)
_smooth = partial(_gradient, even(6), even(5), 0.7)

CASES = [
    _case("After a gradient, 6 × 5, n = 1,000", partial(_trial, _smooth, 1000), 0.15),
    _case("The same, n = 120", partial(_trial, _smooth, 120), 0.5),
    _case(
        "After a block with a tenth of n = 5,000", partial(_trial, _block, 5000), 0.3, quick=True
    ),
    _case("The same, n = 300", partial(_trial, _block, 300), 1.0),
    _case(
        "After three blocks",
        partial(_trial, partial(_blocks, zipf(4), zipf(3), (0.7, 0.2, 0.1)), 5000, dimension=3),
        0.35,
    ),
    _case(
        "After a block, 100 × 60, n = 200,000",
        partial(_trial, partial(_blocks, zipf(50, 0.5), even(30), _TENTH), 200_000),
        0.1,
    ),
    _case(
        "After a block, 1,200 × 10, n = 50,000",
        partial(_trial, partial(_blocks, zipf(600, 0.5), even(5), _TENTH), 50_000),
        0.35,
    ),
    _case(
        "Skewed 10 × 8, n = 300",
        partial(_trial, partial(_gradient, zipf(10, 1.5), zipf(8, 1.5), 0.95), 300),
        0.9,
    ),
    _case(
        "Zipf 100 × 100, n = 3,000",
        partial(_trial, partial(_blocks, zipf(50), zipf(50), (0.7, 0.3)), 3000),
        1.0,
    ),
    _case(
        "Weights: one group × 3",
        partial(_trial, _smooth, 2000, weighting=populations.heavy_row),
        0.15,
    ),
    _case(
        "Weights: scattered, after a block",
        partial(_trial, _block, 1000, weighting=populations.scattered),
        0.8,
    ),
    _case("0/1 table", _presences, declined=True),
]
